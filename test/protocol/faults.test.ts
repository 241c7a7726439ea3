// What survives when things go wrong: killed processes, a full or read-only disk, a damaged model, a long session.
import { execFileSync, spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-jsonrpc";
import { LSPErrorCodes } from "vscode-languageserver";
import { Pool } from "../../server/src/host/workers/pool";
import { folderWith, PLTIG, pltig, until } from "../product";
import { SLIP, toyTreebank } from "../toy";
import { isOnWindowsNode } from "../windows/wine.mjs";
import { startClient } from "./client";

const source = folderWith({ "toy.mrg": toyTreebank(150) });
pltig(source, "train toy.mrg --kind extracted -o model");
const OLD_MODEL = readFileSync(join(source, "model"));
const QUICK = { kind: "induced", states: 1, iterations: 40 };
const ENDLESS = { kind: "induced", iterations: 100_000 };

async function projectWith(model, files = {}) {
  const folder = folderWith({
    "a.mrg": toyTreebank(400),
    "b.mrg": toyTreebank(400, 2),
    ".pltig/model": OLD_MODEL,
    "pltig.json": JSON.stringify({ model }),
    ...files,
  });
  const client = await startClient(folder);
  const trainingStarted = () =>
    client.waitFor(() =>
      client.notices.some(({ method, crossEntropy }) => method === "pltig/progress" && crossEntropy),
    );
  const kind = async () => (await client.request("pltig/status", {})).model?.kind;
  return {
    folder,
    client,
    trainingStarted,
    kind,
    hasOldModel: () => readFileSync(join(folder, ".pltig/model")).equals(OLD_MODEL),
  };
}

/** The server's only child process is the one that trains. */
function trainerPidOf({ server }) {
  const table = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" });
  const rows = table.split("\n").map((line) => line.trim().split(/ +/).map(Number));
  const [pid] = rows.find(([, parentPid]) => parentPid === server.pid);
  return pid;
}

/** A zombie, whose state starts with Z, has ended. */
function isRunning(pid) {
  const { stdout: state } = spawnSync("ps", ["-p", `${pid}`, "-o", "stat="], { encoding: "utf8" });
  return /^[^Z]/.test(state);
}

// Under Wine, ps does not show the trainer as the server's child.
test.skipIf(isOnWindowsNode)("a cancelled run, and one that is killed, leave the old model", async () => {
  const { client, trainingStarted, kind, hasOldModel } = await projectWith(ENDLESS);
  const cancellation = new CancellationTokenSource();
  const cancelled = client.request("pltig/train", {}, cancellation.token);
  await trainingStarted();
  await expect(client.request("pltig/train", {})).rejects.toThrow(/already running/);
  cancellation.cancel();
  await expect(cancelled).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  client.notices.length = 0;
  const killed = client.request("pltig/train", {});
  await trainingStarted();
  process.kill(trainerPidOf(client), "SIGKILL");
  await expect(killed).rejects.toThrow(/stopped before it was done \(SIGKILL\). Train again/);
  expect([await kind(), hasOldModel()]).toEqual(["extracted", true]);
  await client.stop();
});

test.skipIf(isOnWindowsNode)("a server that is killed takes its training with it", async () => {
  const { client, trainingStarted, hasOldModel } = await projectWith(ENDLESS);
  client.request("pltig/train", {}).catch(() => undefined);
  await trainingStarted();
  const trainer = trainerPidOf(client);
  client.server.kill("SIGKILL");
  await until(() => !isRunning(trainer) && client.server.signalCode, "the trainer to end");
  expect(hasOldModel()).toBe(true);
  await client.stop();
});

test("a worker that dies fails its own job, and is replaced", async () => {
  const script = `require(${JSON.stringify(join(process.cwd(), "node_modules/workerpool"))}).worker({ die: () => process.exit(1), echo: (value) => value });`;
  const pool = new Pool(1, { script: join(folderWith({ "worker.cjs": script }), "worker.cjs") });
  const dying = pool.run({ name: "die" }, 0);
  const waiting = pool.run({ name: "echo" }, 7);
  await expect(dying).rejects.toThrow(/worker thread stopped/);
  expect(await waiting).toBe(7);
  await pool.close();
});

test("edits, renames and deletions during training change nothing that it read, and flags stay fresh", async () => {
  const { folder, client, trainingStarted, kind } = await projectWith({ ...QUICK, iterations: 150 });
  const document = client.open("a.mrg", toyTreebank(400));
  const training = client.request("pltig/train", {});
  await trainingStarted();
  renameSync(join(folder, "b.mrg"), join(folder, "c.mrg"));
  rmSync(join(folder, "a.mrg"));
  const late = document.ask("hover", { position: document.positionOf("VP") }).then(
    () => "answered",
    ({ code }) => code,
  );
  for (let round = 0; round < 100; round++) {
    document.type(0, ")");
    document.type(0, "", 1);
  }
  document.type(0, ")\n");
  expect(["answered", LSPErrorCodes.ContentModified]).toContain(await late);
  expect((await document.diagnostics())[0]).toMatchObject({ code: "extra-bracket", range: { start: { line: 0 } } });
  expect((await training).summary).toContain("800 finished trees");
  expect(await kind()).toBe("induced");
  await client.stop();
});

test("two windows that train at once leave one whole model", async () => {
  const { folder, client } = await projectWith(QUICK);
  const otherClient = await startClient(folder);
  await Promise.all([
    client.request("pltig/train", {}),
    otherClient.request("pltig/train", { scope: otherClient.uriOf("b.mrg") }),
  ]);
  expect([pltig(folder, "parse", "the owl slept.").status, readdirSync(join(folder, ".pltig"))]).toEqual([
    0,
    ["model", "model.previous"],
  ]);
  const [first, second] = await Promise.all([client, otherClient].map(({ request }) => request("pltig/status", {})));
  expect(first.model).toEqual(second.model);
  await Promise.all([client.stop(), otherClient.stop()]);
});

test("where the model cannot be written it is still used, and the message says so", async () => {
  const folder = folderWith({
    "a.mrg": toyTreebank(30),
    "pltig.json": '{ "model": { "startFrom": false } }',
    ".pltig": "a file in the folder's place",
  });
  const client = await startClient(folder);
  expect((await client.request("pltig/train", {})).summary).toMatch(
    /Cannot write .*model: part of its path is not a folder. The new model is in use until/,
  );
  expect((await client.request("pltig/status", {})).model.origin).toBe("workspace");
  await client.stop();
});

test("a full disk leaves the old model and the old text, and no scraps", () => {
  const folder = folderWith({ "a.mrg": toyTreebank(150), model: OLD_MODEL });
  const runOnFullDisk = (args) =>
    spawnSync("sh", ["-c", `trap '' XFSZ; ulimit -f 8; exec "$0" "$1" ${args}`, process.execPath, PLTIG], {
      cwd: folder,
      encoding: "utf8",
    });
  for (const args of ["train a.mrg --kind extracted --seed 2 -o model", "format --write a.mrg"])
    expect(runOnFullDisk(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/Cannot write \S+: /) });
  expect([
    readdirSync(folder),
    readFileSync(join(folder, "model")).equals(OLD_MODEL),
    readFileSync(join(folder, "a.mrg"), "utf8"),
  ]).toEqual([["a.mrg", "model"], true, toyTreebank(150)]);
});

test("a read-only folder is reported before training starts", () => {
  const folder = folderWith({ "a.mrg": toyTreebank(30) });
  mkdirSync(join(folder, "locked"), { mode: 0o555 });
  chmodSync(folder, 0o755);
  // Root may write anywhere, so the program gives up that right once it is loaded.
  writeFileSync(
    join(folder, "asUser.cjs"),
    `require(${JSON.stringify(PLTIG)}); if (process.getuid() === 0) process.setuid(65534);`,
  );
  const { status, stderr } = spawnSync(process.execPath, "asUser.cjs train a.mrg -o locked/model".split(" "), {
    cwd: folder,
    encoding: "utf8",
  });
  expect([status, stderr, existsSync(join(folder, "locked/model"))]).toEqual([
    2,
    "pltig: Cannot write locked/model: permission is denied.\n",
    false,
  ]);
});

test("a damaged model is named once, editing goes on, and a sound one is taken up", async () => {
  const { folder, client, kind } = await projectWith(QUICK, { ".pltig/model": OLD_MODEL.subarray(0, 999) });
  const document = client.open("c.mrg", `${SLIP}\n(S`);
  expect((await document.diagnostics()).map(({ code }) => code)).toContain("unclosed-bracket");
  expect([await kind(), client.notices.filter(({ method }) => method === "window/showMessage")]).toMatchObject([
    undefined,
    [{ message: expect.stringMatching(/model is damaged.*train it again/) }],
  ]);
  writeFileSync(join(folder, ".pltig/model"), OLD_MODEL);
  await client.connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  await document.diagnostics((diagnostics) => diagnostics.some(({ code }) => code === "attachment"));
  await client.stop();
});

test("an hour of edits fits in a heap that could not hold their versions", async () => {
  // 7,200 versions of a 250 kB file are 1.8 GB.
  const client = await startClient(source, {
    nodeFlags: ["--max-old-space-size=100"],
    options: { model: join(source, "model") },
  });
  const document = client.open("long.mrg", toyTreebank(1800));
  for (let edit = 0; edit < 7200; edit++) {
    // A prime stride scatters the edits over the file.
    const searchStart = (edit * 7919) % (document.text.length - 500);
    const nounStart = document.text.indexOf("(NN ", searchStart) + "(NN ".length;
    document.type(nounStart, "x");
    if (edit % 3 === 0) await document.diagnostics();
  }
  expect([await document.ask("documentSymbol"), client.server.exitCode]).toEqual([
    expect.objectContaining({ length: 1800 }),
    null,
  ]);
  await client.stop();
}, 300_000);

test("a training can be taken back, and an unresolved merge is an error that no search counts", async () => {
  const { folder, client } = await projectWith(QUICK);
  await client.request("pltig/train", {});
  const first = readFileSync(join(folder, ".pltig/model"));
  const { summary } = await client.request("pltig/train", { scope: client.uriOf("b.mrg") });
  expect(summary).toContain("The previous one is kept");
  await client.request("pltig/restoreModel", {});
  expect(readFileSync(join(folder, ".pltig/model")).equals(first)).toBe(true);

  const merged = client.open("merged.psd", readFileSync("test/fixtures/silence/conflict-between.psd", "utf8"));
  await merged.diagnostics((shown) => shown.some(({ code }) => code === "merge"));
  expect((await client.request("pltig/search", { pattern: "VBDI", id: 1 })).count).toBe(0);
  await client.stop();
});
