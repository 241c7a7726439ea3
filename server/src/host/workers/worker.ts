// Offers every job to the pool, on a worker thread.
import { workerData } from "node:worker_threads";
import workerpool from "workerpool";
import { MODEL_KINDS } from "../../models/index";
import { limitArenas } from "../../neural/arena";
import { MODEL_JOBS } from "./jobs";
import type { WorkerSettings } from "./pool";
import { lowerThreadPriority } from "./priority";
import { matchAllTrees, matchPatterns } from "./queries";
import { rewriteTrees } from "./rewriting";
import { countErrors, teachModel } from "./teaching";

const { arenaBytes, yieldsToMainThread } = workerData as WorkerSettings;
limitArenas(arenaBytes);
if (yieldsToMainThread) lowerThreadPriority();
const jobsOfKinds = MODEL_KINDS.flatMap(({ jobs = [] }) => jobs);
const allJobs = [...jobsOfKinds, ...MODEL_JOBS, matchPatterns, matchAllTrees, rewriteTrees, teachModel, countErrors];
workerpool.worker(Object.fromEntries(allJobs.map((job) => [job.name, (input: never) => job.run(input)])));
