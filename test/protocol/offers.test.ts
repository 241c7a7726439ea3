// Offers over the protocol: whatever happens between showing one and applying it, it writes what it showed or nothing.
import { cpSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { seeded } from "../../server/src/statistics/random";
import { folderWith, pltig } from "../product";
import { MENDED, sentences, SLIP, toyTreebank } from "../toy";
import { startClient } from "./client";

const trained = folderWith({ "toy.mrg": toyTreebank(150) });
pltig(trained, "train toy.mrg --kind extracted");

async function clientWith(files) {
  const folder = folderWith(files);
  cpSync(join(trained, ".pltig"), join(folder, ".pltig"), { recursive: true });
  const client = await startClient(folder, { options: { hasTreePanel: true, settings: { learnOnSave: false } } });
  onTestFinished(() => client.stop());
  const onDisk = (name) => readFileSync(join(folder, name), "latin1");
  const apply = (offer, skipped?) => client.request("pltig/apply", { offer, skipped });
  const relabel = async (pattern, label) =>
    (await client.request("pltig/change", { pattern, answers: ["relabel", label] })).preview;
  return { folder, client, onDisk, apply, relabel };
}

const DRAFTS = ["( (? the fox saw a heron near the river .))", "( (? a keeper slept .))"];
/** Each tree has a line. Some are the same to the letter, so that a change can land on the wrong one. */
const LINES = [
  SLIP,
  SLIP,
  SLIP.replace("owl", "heron"),
  MENDED,
  ...DRAFTS,
  DRAFTS[1],
  ...toyTreebank(3).trim().split("\n"),
];

const wordsOf = (text) => sentences(text).map(({ tokens }) => tokens.map(({ word }) => word).join(" "));
/** A tree's labels and words in order, as a drawing has them. */
const nodesOf = (line) => line.match(/[^\s()]+/g).join(" ");
const copiesOf = (text, file) => file.lines.filter((line) => line.text === text);

/**
 * The test's own picture of a workspace: files as lists of lines, each line an object that stays the same through edits.
 * An offer is remembered as the lines that it was shown for, and what each was shown to become.
 */
class Session {
  files = [];
  offers = [];
  tally = { written: 0, refused: 0, writtenAfterEdits: 0, repeated: 0, undone: 0 };
  private clock = 0;

  constructor(
    private readonly setup,
    private readonly random,
  ) {}

  anyOf = (items) => items[Math.floor(this.random() * items.length)];
  textOf = (file) => file.document?.text ?? this.setup.onDisk(file.name);
  positionOf = (file, line, character = 3) => ({ line: file.lines.indexOf(line), character });
  anyTree = (file) => this.anyOf(file.lines.filter(({ text }) => text.startsWith("(")));

  /** Carries the lines of the picture into the file, by the smallest edit. */
  write(file, index, removed, added) {
    const start = file.lines.slice(0, index).reduce((sum, { text }) => sum + text.length + 1, 0);
    const length = file.lines.splice(index, removed, ...added).reduce((sum, { text }) => sum + text.length + 1, 0);
    const print = (lines) => lines.map(({ text }) => `${text}\n`).join("");
    if (file.document) file.document.type(start, print(added), length);
    else writeFileSync(join(this.setup.folder, file.name), print(file.lines));
    this.clock++;
  }

  opened() {
    const file = this.anyOf(this.files);
    file.document ??= this.setup.client.open(file.name, this.textOf(file));
    return file;
  }

  remember(offer, changes) {
    const shown = changes.map(({ file, line, after }) => {
      return {
        file,
        line,
        after,
        before: line.text,
        name: file.name,
        copies: copiesOf(line.text, file),
      };
    });
    this.offers.push({ offer, shown, clock: this.clock });
  }

  steps = {
    showSuggestion: async () => {
      const file = this.opened();
      const line = this.anyOf(file.lines.filter(({ text }) => text.includes("(?")));
      if (!line) return;
      const guidance = { pinned: [], forbidden: this.random() < 0.5 ? [{ start: 0, end: 2 }] : [] };
      const { proposal, panes } = await file.document.panelAt(this.positionOf(file, line), { guidance });
      const drawn = panes.at(-1).nodes.map(({ text }) => text);
      if (proposal) this.remember(proposal.offer, [{ file, line, after: drawn.join(" ") }]);
    },
    showFix: async () => {
      const file = this.opened();
      const line = this.anyOf(file.lines.filter(({ text }) => text === SLIP));
      if (!line) return;
      const { flags } = await file.document.panelAt(this.positionOf(file, line));
      this.remember(flags[0].fix, [{ file, line, after: nodesOf(MENDED) }]);
    },
    showAction: async () => {
      const file = this.opened();
      const line = this.anyTree(file);
      const action = await file.document.actionAt(this.positionOf(file, line), "Wrap in a new bracket");
      this.remember(action.command.arguments[0], [{ file, line, after: `? ${nodesOf(line.text)}` }]);
    },
    showRename: async () => {
      const file = this.opened();
      const line = this.anyOf(file.lines.filter(({ text }) => /-(SBJ|SUBJ)/.test(text)));
      if (!line) return;
      const { index, 0: old } = /(?<=-)(SBJ|SUBJ)/.exec(line.text);
      const name = old === "SBJ" ? "SUBJ" : "SBJ";
      const { preview } = await file.document.command("renameLabel", this.positionOf(file, line, index + 1), name);
      await this.rememberPreview(preview, (text) => text.replaceAll(`-${old}`, `-${name}`));
    },
    showRewrite: async () => {
      const [old, label] = this.anyOf([
        ["PP-LOC", "PP-DIR"],
        ["PP-DIR", "PP-LOC"],
      ]);
      await this.rememberPreview(await this.setup.relabel(old, label), (text) => text.replaceAll(old, label));
    },
    addLine: () => {
      const file = this.anyOf(this.files);
      const text = this.anyOf(["", "# a note", `( (S (NN tree${this.clock})))`]);
      this.write(file, Math.floor(this.random() * file.lines.length), 0, [{ text }]);
    },
    copyLine: () => {
      const file = this.anyOf(this.files);
      const line = this.anyTree(file);
      // An offer on the line could not tell it from its copy, and neither could the user.
      if (this.offers.some(({ shown }) => shown.some(({ before }) => before === line.text))) return;
      this.write(file, file.lines.indexOf(line), 0, [{ text: line.text }]);
    },
    editTree: () => {
      const { file, line } = this.anyOf(this.offers.at(-1)?.shown ?? []) ?? {};
      if (!file) return;
      this.rewriteLine(file, line, `( (X${this.clock} ${line.text.slice(2)})`);
    },
    undoTyping: () => {
      const edited = this.files.flatMap((file) => file.lines.map((line) => ({ file, line })));
      const { file, line } = this.anyOf(edited.filter(({ line }) => line.earlier)) ?? {};
      if (file) this.rewriteLine(file, line, line.earlier);
    },
    saveAndClose: async () => {
      const file = this.anyOf(this.files);
      if (!file.document) return;
      writeFileSync(join(this.setup.folder, file.name), file.document.text);
      await this.setup.client.close(file.document);
      file.document = undefined;
    },
    renameFile: () => {
      const file = this.anyOf(this.files);
      if (file.document) return;
      const name = `${file.name[0]}${this.clock++}.mrg`;
      renameSync(join(this.setup.folder, file.name), join(this.setup.folder, name));
      file.name = name;
    },
    apply: () => this.apply(this.offers.at(-1)),
    applyAny: () => this.apply(this.anyOf(this.offers.slice(-4))),
  };

  rewriteLine(file, line, text) {
    const index = file.lines.indexOf(line);
    this.write(file, index, 1, [{ text }]);
    file.lines[index] = Object.assign(line, { earlier: line.text, text });
  }

  async rememberPreview({ offer }, changed) {
    const changes = this.files.flatMap((file) =>
      file.lines
        .filter(({ text }) => changed(text) !== text)
        .map((line) => ({ file, line, after: changed(line.text) })),
    );
    const rows = await this.setup.client.request("pltig/previewRows", { offer, from: 0, count: 99 });
    expect(rows.map(({ after }) => after)).toEqual(changes.map(({ after }) => after));
    if (changes.length > 0)
      this.remember(
        offer,
        changes.map((change) => ({ ...change, after: nodesOf(change.after) })),
      );
  }

  async apply(remembered) {
    if (!remembered) return;
    const { offer, shown, clock, isSpent } = remembered;
    // A tree is known by its text. If its line has lost that and one other has gained it, it has been moved there.
    for (const change of shown) {
      const gained = copiesOf(change.before, change.file).filter((line) => !change.copies.includes(line));
      if (change.line.text !== change.before && gained.length === 1) change.line = gained[0];
    }
    const before = this.files.map(this.textOf);
    const { refused, edited } = await this.setup.apply(offer);
    const after = this.files.map(this.textOf);
    expect(after.map(wordsOf)).toEqual(before.map(wordsOf));
    const stands = shown.every(({ file, line, name, before }) => file.name === name && line.text === before);
    if (isSpent) this.tally.repeated++;
    if (refused) {
      expect(after).toEqual(before);
      // Only a tree that cannot be told from its twin may be refused although it is unchanged.
      const hasTwin = shown.some(
        ({ before }) => LINES.indexOf(before) !== LINES.lastIndexOf(before) || this.hasTwin(before),
      );
      expect(stands && !isSpent && !hasTwin && !refused.includes("no longer on offer"), refused).toBe(false);
      this.tally.refused++;
      return;
    }
    expect([stands, isSpent]).toEqual([true, undefined]);
    remembered.isSpent = true;
    this.tally.written++;
    if (clock < this.clock) this.tally.writtenAfterEdits++;
    // A single change is undone in its editor, so not once that is closed.
    const isUndone = this.random() < 0.3 && (edited || shown[0].file.document);
    this.files.forEach((file, at) => {
      const written = after[at].split("\n").slice(0, -1);
      expect(written).toHaveLength(file.lines.length);
      file.lines.forEach((line, index) => {
        const change = shown.find((candidate) => candidate.line === line);
        expect(change ? nodesOf(written[index]) : written[index]).toBe(change?.after ?? line.text);
        if (change && !isUndone) Object.assign(line, { earlier: line.text, text: written[index] });
      });
    });
    this.clock++;
    if (isUndone) await this.undo(edited ? undefined : shown[0].file, before);
  }

  hasTwin(text) {
    const everHad = (line) => line.text === text || line.earlier === text;
    return this.files.some(({ lines }) => lines.filter(everHad).length > 1);
  }

  /** Without a file, the last rewrite. */
  async undo(file, before) {
    if (file) await file.document.command("undo", { line: 0, character: 0 });
    else await this.setup.client.request("pltig/undoRewrite", {});
    expect(this.files.map(this.textOf)).toEqual(before);
    this.tally.undone++;
  }
}

test("every apply writes what was shown or nothing, and the words never change", async () => {
  const totals = { written: 0, refused: 0, writtenAfterEdits: 0, repeated: 0, undone: 0 };
  const setup = await clientWith({});
  const files = ["a.mrg", "b.mrg"].map((name) => ({ name, lines: [], document: undefined }));
  for (let seed = 1; seed <= Number(process.env.PLTIG_SEEDS ?? 12); seed++) {
    const session = new Session(setup, seeded(seed));
    session.files = files;
    for (const file of files)
      session.write(
        file,
        0,
        file.lines.length,
        LINES.map((text) => ({ text })),
      );
    const names = [...Object.keys(session.steps), "addLine", "apply", "applyAny"];
    const taken = [];
    for (let step = 0; step < 60; step++) {
      taken.push(session.anyOf(names));
      try {
        await session.steps[taken.at(-1)]();
      } catch (error) {
        throw new Error(`Seed ${seed}, after ${taken.join(", ")}`, { cause: error });
      }
    }
    for (const name in totals) totals[name] += session.tally[name];
  }
  for (const [name, count] of Object.entries(totals)) expect(count, name).toBeGreaterThan(8);
});

test("a rewrite keeps each closed file's encoding and line ends, leaves out what is unticked, and is undone to the byte", async () => {
  const mixed = "(S (NP (NN a))\r\n   (VP (VB b)))\n(S (NP (NN c))\n   (VP (VB d)))\r\n";
  const legacy = "(S (NP (NN caf\xe9)))\n(S (NP (NN th\xe9)))\n";
  const { client, onDisk, apply, relabel } = await clientWith({
    "legacy.mrg": Buffer.from(legacy, "latin1"),
    "mixed.mrg": mixed,
    "open.mrg": mixed,
  });
  client.open("open.mrg", mixed.replaceAll("\r", ""));
  const { offer, files } = await relabel("NP", "DP");
  expect(files.map(({ name, count }) => `${name} ${count}`)).toEqual(["legacy.mrg 2", "mixed.mrg 2", "open.mrg 2"]);
  expect(await apply(offer, [1])).toEqual({ edited: [], summary: "Changed 5 trees in 3 files." });
  const renamed = mixed.replaceAll("NP", "DP");
  expect(["legacy.mrg", "mixed.mrg", "open.mrg"].map(onDisk)).toEqual([legacy.replace("NP", "DP"), renamed, renamed]);
  client.open("open.mrg", renamed.replaceAll("\r", ""));
  await client.request("pltig/undoRewrite", {});
  expect(["legacy.mrg", "mixed.mrg", "open.mrg"].map(onDisk)).toEqual([legacy, mixed, mixed]);
});

test("if the editor refuses its share of a rewrite, the files on disk are put back", async () => {
  const { client, onDisk, apply, relabel } = await clientWith({ "a.mrg": MENDED, "b.mrg": MENDED });
  client.open("b.mrg", MENDED);
  const { offer } = await relabel("VP", "XP");
  client.connection.onRequest("workspace/applyEdit", () => ({ applied: false }));
  expect([await apply(offer), onDisk("a.mrg")]).toEqual([{ refused: expect.stringContaining("changed") }, MENDED]);
});

test("a script that deletes trees is undone, and the trees edited since a rewrite are left out of its undoing", async () => {
  const text = `(FRAG (NN x))\n${MENDED}\n\n(FRAG (NN y))\n(FRAG (NN z))\n\n${SLIP}\n(FRAG (NN w))\n`;
  const { folder, client, onDisk, apply, relabel } = await clientWith({ "a.mrg": text, "b.mrg": "(FRAG (NN v))\n" });
  const script = { uri: client.uriOf("s.tsurgeon"), languageId: "tsurgeon", version: 1, text: "FRAG=f\n\ndelete f\n" };
  await client.connection.sendNotification("textDocument/didOpen", { textDocument: script });
  await apply((await client.request("pltig/rewrite", { uri: script.uri })).preview.offer);
  expect([onDisk("a.mrg"), onDisk("b.mrg")]).toEqual([`${MENDED}\n\n${SLIP}\n`, ""]);
  await client.request("pltig/undoRewrite", {});
  expect([onDisk("a.mrg"), onDisk("b.mrg")]).toEqual([text, "(FRAG (NN v))\n"]);

  await apply((await relabel("FRAG", "X")).offer);
  writeFileSync(join(folder, "b.mrg"), "(X (VB v))\n");
  const { preview } = await client.request("pltig/undoRewrite", {});
  expect(preview.summary).toBe("4 trees to change back. 1 tree in b.mrg cannot be, having been edited or moved since.");
  await apply(preview.offer);
  expect([onDisk("a.mrg"), onDisk("b.mrg")]).toEqual([text, "(X (VB v))\n"]);
  expect(await client.request("pltig/undoRewrite", {})).toEqual({ refused: "There is no rewrite to undo." });
});

test("the key in the text takes only what is on the screen, which the panel's pins and bans steer", async () => {
  const { client } = await clientWith({});
  const document = client.open("a.mrg", `${DRAFTS[0]}\n`);
  const position = document.positionOf("fox");
  expect([await document.command("accept", position), document.version]).toEqual([{ unshown: true }, 1]);
  const guidance = { pinned: [{ start: 3, end: 8, label: "NP" }], forbidden: [] };
  await document.panelAt(position, { guidance });
  const [ghost] = await document.ask("inlineCompletion", { position, context: { triggerKind: 1 } });
  await document.command("accept", position);
  expect(document.text).toMatch(/\(NP \(NP \(DT a\) \(NN heron\)\)\s+\(PP/);
  expect(`${ghost.insertText}\n`.endsWith(document.text)).toBe(true);
  expect(await document.command("accept", document.positionOf(0))).toHaveProperty("refused");
});

test.each([
  ["a plain line", "the fox saw a heron ."],
  ["one's own ? bracket", "( (? the fox saw (? a heron) .))"],
])("a ban holds on %s", async (_, draft) => {
  const { client } = await clientWith({});
  const document = client.open("a.mrg", `${MENDED}\n${draft}\n`);
  await document.acceptAt(document.positionOf("heron"), {
    guidance: { pinned: [], forbidden: [{ start: 3, end: 5 }] },
  });
  const [, { tokens, brackets }] = sentences(document.text);
  expect([tokens.every(({ tag }) => tag), brackets.filter(({ start, end }) => start === 3 && end === 5)]).toEqual([
    true,
    [],
  ]);
});

test("undo passes over what the editor has undone itself, gives ghost text's draft back, and can be redone", async () => {
  const { client } = await clientWith({});
  const original = `${MENDED}\na heron slept .\n`;
  const document = client.open("a.mrg", original);
  const position = document.positionOf("slept");
  const [ghost] = await document.ask("inlineCompletion", { position, context: { triggerKind: 1 } });
  document.apply([{ range: ghost.range, newText: ghost.insertText }]);
  await client.run({ command: ghost.command });
  const accepted = document.text;
  await document.command("wrap", document.positionOf("(VP"), "XP");
  document.type(0, accepted, document.text.length);
  const texts = [];
  for (const name of ["undo", "undo", "redo"])
    texts.push((await document.command(name, position)).refused ?? document.text);
  expect(texts).toEqual([original, expect.stringContaining("no edit to undo"), accepted]);
});

test("the review says what it did not judge", async () => {
  const long = `( (S ${"(NN owl) ".repeat(501)}))`;
  const { client } = await clientWith({
    "a.mrg": [MENDED, ...DRAFTS, "a fox slept .", long, "( (S (NP (NN owl))"].join("\n\n"),
    "b.psd": "( (IP-MAT (PRO-N hann) (VBDI svaf)))",
  });
  expect((await client.request("pltig/review", {})).summary).toBe(
    "Judged 1 of 7 trees. Not judged: 2 unfinished, where only the brackets so far are checked; 1 still plain text; " +
      "1 too long for the model; 1 with broken brackets; 1 in files that no model fits (b.psd).",
  );
});
