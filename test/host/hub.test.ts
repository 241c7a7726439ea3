// Downloads from a local hub. None that is cut, altered or cancelled is ever used.
import { beforeEach, expect, test, vi } from "vitest";
import { addFromHub, removeEncoder } from "../../server/src/host/encoders/adding";
import { FOR_ENGLISH } from "../../server/src/host/encoders/recommended";
import { storedEncoders } from "../../server/src/host/encoders/store";
import { COMMIT, startHub } from "../localHub";
import { folderWith } from "../product";
import { tinyEncoder } from "../tinyEncoder";

const { files, config } = tinyEncoder();
const hub = await startHub({
  "lab/tiny": files,
  "lab/decoder": { ...files, "config.json": JSON.stringify({ ...config, model_type: "gpt2" }) },
  [FOR_ENGLISH.name]: files,
});
const add = (name = "lab/tiny", transfer = {}) => addFromHub({ name }, { progress() {}, ...transfer });
const SECOND_HALF = `model.safetensors bytes=${Math.floor(files["model.safetensors"].length / 2) - 1}-`;

beforeEach(() => {
  vi.unstubAllEnvs();
  vi.stubEnv("PLTIG_CACHE", folderWith());
  vi.stubEnv("HF_ENDPOINT", hub.url);
  for (const name of ["npm_config_proxy", "npm_config_https_proxy", "npm_config_noproxy"]) vi.stubEnv(name, "");
  Object.assign(hub, { fault: "", requests: [] });
});

test("only the three files are fetched, and the commit is recorded", async () => {
  expect((await add()).identity).toMatchObject({ name: "lab/tiny", revision: COMMIT });
  expect(hub.requests).toEqual(["config.json", "tokenizer.json", "model.safetensors"]);
  expect([removeEncoder("lab/tiny"), removeEncoder("lab/tiny"), storedEncoders()]).toEqual([true, false, []]);
});

test.each(["cut", "held"])(
  "a download that is %s and given up is not used, and goes on where it stopped",
  async (fault) => {
    hub.fault = fault;
    const control = new AbortController();
    const progress = (bytes, total) =>
      fault === "held" && bytes >= total / 2 - 1 && control.abort(new Error("cancelled"));
    await expect(add("lab/tiny", { progress, signal: control.signal })).rejects.toThrow(/stopped after|cancelled/);
    expect(storedEncoders()).toEqual([]);
    hub.fault = "";
    await add();
    expect([hub.requests.at(-1), storedEncoders().length]).toEqual([SECOND_HALF, 1]);
  },
);

test("altered weights are deleted, and the next try starts afresh", async () => {
  hub.fault = "altered";
  await expect(add()).rejects.toThrow("was altered on the way");
  expect(storedEncoders()).toEqual([]);
  hub.fault = "";
  await add();
  expect(hub.requests.at(-1)).toBe("model.safetensors");
});

test("a recommended encoder must have its pinned hash, whatever the hub says", async () => {
  await expect(add(FOR_ENGLISH.name)).rejects.toThrow("another SHA-256");
  expect(storedEncoders()).toEqual([]);
});

test.each([
  ["lab/decoder", "gpt2", ["config.json"]],
  ["lab/absent", "no public model of that name", ["config.json"]],
  ["../lab/tiny", "is not a folder, nor a name", []],
])("%s is refused before any weights are fetched", async (name, cause, requests) => {
  await expect(add(name)).rejects.toThrow(cause);
  expect(hub.requests).toEqual(requests);
});

test("npm's proxy is used", async () => {
  vi.stubEnv("HF_ENDPOINT", "http://hub.invalid");
  vi.stubEnv("npm_config_proxy", hub.url);
  await add();
  expect(hub.hosts).toContain("hub.invalid");
});
