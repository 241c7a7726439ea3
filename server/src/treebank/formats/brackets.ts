// Bracketed trees as output, in either layout.
import { printTree } from "../syntax/printer";
import type { FileFormat } from "./format";

export const treePerLine: FileFormat = {
  name: "line",
  writer: () => ({ write: ({ root }) => `${printTree(root, "line")}\n` }),
};

export const pennLayout: FileFormat = {
  name: "penn",
  writesAsides: true,
  writer: () => ({ write: ({ root }) => `${printTree(root, "penn")}\n\n` }),
};
