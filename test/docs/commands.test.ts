// Runs the `pltig` commands that the manual and the help show, as a reader would type them.
import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, cpSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, PLTIG, pltig } from "../product";
import { blocksOf, PAGES } from "./pages";

const bin = folderWith({ pltig: `#!/bin/sh\nexec "${process.execPath}" "${PLTIG}" "$@"\n` });
chmodSync(join(bin, "pltig"), 0o755);

/** Only `check` may end with findings. Returns all that the commands printed. */
function run(commands, cwd) {
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  const outputs = commands.map((command) => {
    const { status, stdout, stderr } = spawnSync("sh", ["-c", command], { cwd, env, encoding: "utf8" });
    expect(command.includes("pltig check") ? [0, 1] : [0], `${command}\n${stderr}`).toContain(status);
    const redirected = /(?:>|(?<!train .*) -o) (\S+)$/.exec(command)?.[1];
    const output = redirected ? readFileSync(join(cwd, redirected), "utf8") : stdout;
    if (!/check|--write/.test(command)) expect(output + stderr, command).not.toBe("");
    return output;
  });
  return outputs.join("");
}

const linesOf = (page) => blocksOf(page, "sh").flatMap((block) => block.trim().split("\n"));
const commandsOf = (page) => linesOf(page).filter((line) => /(?:^|\s)pltig /.test(line));

test.each(PAGES.filter((page) => commandsOf(page).length > 0))("the commands of %s", (page) => {
  const folder = folderWith();
  if (page.endsWith("tutorial.md")) cpSync("examples/tutorial", folder, { recursive: true });
  else cpSync("examples", join(folder, "examples"), { recursive: true });
  const printed = run(commandsOf(page), folder);
  for (const output of blocksOf(page, "output")) expect(printed).toContain(output.trim());
});

// The editor's tests package and install as these scripts do, in test/editor/codeServer.mjs and installed.test.ts.
test("each npm script that the manual names exists", () => {
  const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
  const named = PAGES.flatMap(
    (page) => readFileSync(page, "utf8").match(/(?<=npm run )[\w:]+|(?<=npm )(?:start|test)/g) ?? [],
  );
  expect(named).toContain("start");
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named));
});

test("each command's help has an example that runs", () => {
  const trees = readFileSync("examples/tutorial/first.psd", "utf8");
  const folder = folderWith({
    "corpus.psd": trees,
    "gold.psd": trees,
    "test.psd": trees,
    "text.txt": readFileSync("examples/tutorial/tales.txt"),
    "order.c": readFileSync("examples/tutorial/order.c"),
  });
  const names = pltig(folder, "--help").stdout.match(/(?<=^ {2})[a-z]+(?= \[options\]|  +Keep)/gm);
  expect(names).toHaveLength(14);
  for (const name of names) {
    const examples = pltig(folder, `help ${name}`)
      .stdout.split(/^Examples?:\n/m)[1]
      .trim()
      .split(/\n +/);
    for (const example of examples) expect(example).toContain(`pltig ${name}`);
    // The server waits for a client. The protocol's tests start it in this way.
    if (name !== "lsp") run(examples, folder);
    // Only a second training leaves a model to go back to.
    if (name === "train") copyFileSync(join(folder, "my.model"), join(folder, "my.model.previous"));
  }
});
