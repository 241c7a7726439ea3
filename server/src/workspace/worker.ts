// The entry point of a worker thread.
import workerpool from "workerpool";
import { TRAINING_JOBS } from "../models/index";
import { MODEL_JOBS } from "./jobs";

workerpool.worker(
  Object.fromEntries([...TRAINING_JOBS, ...MODEL_JOBS].map((job) => [job.name, (input: never) => job.run(input)])),
);
