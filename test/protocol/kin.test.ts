// A relabelling offers the other places with its word and old label. No model is needed for that.
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../product";
import { startClient } from "./client";

const tree = (noun, verb = "slept", subject = "NP-SBJ") => `( (S (${subject} (NN ${noun})) (VP (NN ${verb}))))\n`;
const FIRST = tree("owl") + tree("fox", "Slept", "NP-SBJ-1") + tree("rain", "fell") + tree("slept").replace("NN", "JJ");

async function project(second) {
  const client = await startClient(folderWith({ "a.mrg": FIRST, "b.mrg": second }));
  onTestFinished(() => client.stop());
  const document = client.open("a.mrg", FIRST);
  const retype = (old, text) => document.type(document.text.indexOf(old), text, old.length);
  const rows = () => client.request("pltig/kinRows", {});
  const places = async () => (await rows()).map(({ uri, range }) => `${uri.slice(-5)}:${range.start.line + 1}`);
  return { client, document, retype, rows, places };
}

test("kin follow a label as it is typed, are fixed or kept, and go when the correction is taken back", async () => {
  const { client, document, retype, rows, places } = await project(tree("heron"));
  expect(await rows()).toEqual([]);
  retype("NN slept", "VB slept");
  expect(await places()).toEqual(["a.mrg:2", "a.mrg:4", "b.mrg:1"]);
  retype("VB slept", "VBD slept");
  const [first, second] = await rows();
  expect([first.group, second.group]).toEqual(Array(2).fill("NN → VBD for “slept”, as you corrected"));
  await client.request("pltig/apply", { offer: first.fix });
  expect(document.text).toContain("(NP-SBJ-1 (NN fox)) (VP (VBD Slept))");
  await client.request("pltig/apply", { offer: second.keep });
  expect(await places()).toEqual(["b.mrg:1"]);
  retype("VBD slept", "NN slept");
  retype("VBD Slept", "NN Slept");
  expect(await rows()).toEqual([]);
});

test("a phrase's kin keeps its index, and a label that is usual for its word has none", async () => {
  const { client, document, retype, rows, places } = await project(tree("fox") + tree("rain", "fell").repeat(11));
  const other = client.open("b.mrg", tree("fox") + tree("rain", "fell").repeat(11));
  retype("NN fell", "VBD fell");
  other.type(other.text.indexOf("SBJ"), "TMP", 3);
  expect(await places()).toEqual(["a.mrg:2"]);
  await client.request("pltig/apply", { offer: (await rows())[0].fix });
  expect(document.text).toContain("(NP-TMP-1 (NN fox))");
});
