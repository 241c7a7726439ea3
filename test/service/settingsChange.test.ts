// What an open document keeps when `pltig.json` changes.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { uriOf } from "../../server/src/host/files/uris";
import { Document } from "../../server/src/service/workspace/document";
import { Workspace } from "../../server/src/service/workspace/workspace";
import { folderWith } from "../product";

test("its trees are read again only if the change bears on their dialect", async () => {
  const folder = folderWith({ "pltig.json": "{}" });
  const workspace = new Workspace({ refreshStatus() {} });
  const path = join(folder, "owls.mrg");
  const document = new Document(uriOf(path), 1, "(S (NN owls) (VB hoot))", workspace.projects.of(path));
  workspace.documents.set(document.uri, document);
  const treebankUnder = async (settings) => {
    writeFileSync(join(folder, "pltig.json"), JSON.stringify(settings));
    await workspace.refresh(document.project);
    return document.treebank;
  };
  const { treebank } = document;
  expect(await treebankUnder({ model: { kind: "extracted" } })).toBe(treebank);
  expect(document.project.settings.model.kind).toBe("extracted");
  expect((await treebankUnder({ dialect: { name: "icepahc" } })).dialect.name).toBe("icepahc");
  expect((await treebankUnder({})).dialect.name).toBe("penn");
});
