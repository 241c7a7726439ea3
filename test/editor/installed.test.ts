// The product as it is shipped: its size, the command installed from a tarball, and the server under Neovim.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../product";
import { inFolder } from "../tinyEncoder";
import { toyTreebank } from "../toy";

const folder = folderWith({
  "package.json": "{}",
  "a.mrg": "( (S (NP-SBJ (NNS Herons)) (VP (VBP fish)) (. .)))\n(S (NN rain)\n",
  "toy.mrg": toyTreebank(10),
  ...inFolder("tiny"),
});
const packOutput = execFileSync("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder], {
  encoding: "utf8",
});
const tarball = packOutput.trim().split("\n").at(-1);
execFileSync("npm", ["install", "--offline", "--no-audit", "--no-fund", "--prefix", folder, join(folder, tarball)]);
const installed = join(folder, "node_modules", ".bin", "pltig");

test("the extension and the bundled model are within their sizes", () => {
  expect(statSync("test/output/pltig.vsix").size).toBeLessThan(15e6);
  expect(statSync("server/english.model").size).toBeLessThan(12e6);
});

test("installed from a tarball, pltig parses English with no training", () => {
  expect(execFileSync(installed, ["parse"], { cwd: folder, input: "She opened the door.", encoding: "utf8" })).toBe(
    "(S (NP-SBJ (PRP She)) (VP (VBD opened) (NP (DT the) (NN door))) (. .))\n",
  );
});

test("over an encoder, training, parsing and checking open no network socket and write nothing in the home folder", () => {
  const home = folderWith();
  // ONNX Runtime keeps quiet by itself where CI is set.
  const env = { PATH: process.env.PATH, HOME: home, PLTIG_CACHE: folderWith(), HF_ENDPOINT: "http://127.0.0.1:1" };
  const traceOf = (args, input?) => {
    const tracing = "--follow-forks --seccomp-bpf --trace=socket,openat --output=trace".split(" ");
    const { status } = spawnSync("strace", [...tracing, installed, ...args.split(" ")], { cwd: folder, env, input });
    const trace = readFileSync(join(folder, "trace"), "utf8");
    return { status, isNative: /libonnxruntime.* = \d/.test(trace), hasSocket: /socket\(AF_INET/.test(trace) };
  };
  const quiet = { status: 0, isNative: true, hasSocket: false };
  expect(traceOf("train toy.mrg --encoder tiny --iterations 6 -o model")).toEqual(quiet);
  expect(traceOf("parse -m model", "The owl slept.")).toEqual(quiet);
  expect(traceOf("check -m model", toyTreebank(1, 2))).toEqual(quiet);
  expect(readdirSync(home)).toEqual([]);
  expect(traceOf("encoder add lab/tiny")).toEqual({ status: 2, isNative: false, hasSocket: true });
});

test("both packages carry the notices of the corpora and the libraries", () => {
  const notices = readFileSync(join(folder, "node_modules/pltig-treebank/dist/NOTICES.txt"), "utf8");
  for (const name of ["CC BY 3.0", "\nzod ", "\npreact ", "\nworkerpool ", "Apache License"])
    expect(notices).toContain(name);
  // A zip file has its names in plain text.
  expect(readFileSync("test/output/pltig.vsix").includes("extension/dist/NOTICES.txt")).toBe(true);
});

test("Neovim gets diagnostics and a text hover with the settings in the docs", () => {
  const [, settings] = /```lua\n([^]*?)```/.exec(readFileSync("docs/other-editors.md", "utf8"));
  const script = `${settings}
    vim.cmd("edit a.mrg")
    vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
    io.write(vim.diagnostic.get(0)[1].message, "\\n")
    local hover
    -- A hover does not wait for a model that is still loading, so it is asked for again.
    for _ = 1, 20 do
      local answers = vim.lsp.buf_request_sync(0, "textDocument/hover", { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 0, character = 29 } }, 30000)
      hover = select(2, next(answers)).result.contents.value
      if not hover:find("still at work") then break end
    end
    io.write(hover)
    -- The server writes its cache as it ends, which must be over before the folder is removed.
    local client = (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1]
    client.stop()
    vim.wait(30000, function() return vim.lsp.get_client_by_id(client.id) == nil end)
    vim.cmd("quitall!")`;
  const env = { ...process.env, PATH: `${join(folder, "node_modules", ".bin")}:${process.env.PATH}` };
  const { stdout } = spawnSync(
    "nvim",
    ["--headless", "--clean", "-n", "-S", join(folderWith({ "run.lua": script }), "run.lua")],
    { cwd: folder, env, encoding: "utf8", timeout: 90_000 },
  );
  expect(stdout).toMatch(/^\(S is never closed[^]*fish.*◀\n├─ Herons[^]*verb phrase/);
});
