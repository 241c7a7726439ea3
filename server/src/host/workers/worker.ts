// Offers every job to the pool, on a worker thread.
import workerpool from "workerpool";
import { workerData } from "node:worker_threads";
import { MODEL_KINDS } from "../../models/index";
import { limitArenas } from "../../neural/arena";
import { takeVectorsFrom } from "../../neural/pretrained/vectorSource";
import { learnDecision, MODEL_JOBS } from "./jobs";
import type { WorkerSettings } from "./pool";
import { lowerThreadPriority } from "./priority";
import { matchAllTrees, matchPatterns } from "./queries";
import { rewriteTrees } from "./rewriting";
import { countErrors, teachModel } from "./teaching";
import { fetchVectors } from "./vectorRequests";

const { arenaBytes, yieldsToMainThread } = workerData as WorkerSettings;
limitArenas(arenaBytes);
takeVectorsFrom(fetchVectors);
if (yieldsToMainThread) lowerThreadPriority();
const jobsOfKinds = MODEL_KINDS.flatMap(({ jobs = [] }) => jobs);
const otherJobs = [learnDecision, matchPatterns, matchAllTrees, rewriteTrees, teachModel, countErrors];
const allJobs = [...jobsOfKinds, ...MODEL_JOBS, ...otherJobs];
workerpool.worker(Object.fromEntries(allJobs.map((job) => [job.name, (input: never) => job.run(input)])));
