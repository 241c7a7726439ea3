// Runs before each file of tests. Files share their modules, so a hook in one of those would serve only the first file.
import { afterAll, afterEach, vi } from "vitest";
import { closeHubs } from "./localHub";
import { expectNoUnnoticedFailure, removeFolders } from "./product";

afterEach(expectNoUnnoticedFailure);
afterAll(() => {
  closeHubs();
  removeFolders();
  vi.unstubAllEnvs();
});
