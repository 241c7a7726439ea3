// From the arguments of a command, or the globs of `pltig.json`, to a list of files.
import { statSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import picomatch from "picomatch";
import type { GlobOptions } from "tinyglobby";
import { formatOf, RECOGNISED_BY } from "../../treebank/formats/importing";
import { FILE_FORMATS } from "../../treebank/formats/index";
import { Refusal } from "../../treebank/refusal";
import { distinctFiles, filesExcept } from "./fileIdentity";
import { spellingsOfGlob, splitGlob } from "./paths";
import { readStartSync, STANDARD_INPUT } from "./readFile";

export const TREEBANK_ENDINGS = ["mrg", "ptb", "tree", "trees", "psd", "prd", "parse", "fid", "penn", "gld", "bracket"];

/** Beside bracketed files, such files are likely to be exports of them, so they count only in a folder that has none. */
const IMPORTED_ENDINGS = FILE_FORMATS.flatMap(({ endings = [], sharedEndings = [] }) => [...endings, ...sharedEndings]);

const IN_A_PROJECT: GlobOptions = { ignore: ["**/node_modules/**"], caseSensitiveMatch: false };

/** A leading "!" excludes, unless it opens the glob syntax `!(…)`. */
const EXCLUDING_GLOB = /^!(?!\()/;

/** The files that the arguments name, in order and each once. A folder gives the files under it that have one of the endings. */
export async function findFiles(patterns: string[], endings = TREEBANK_ENDINGS): Promise<string[]> {
  if (patterns.length === 0) return [STANDARD_INPUT];
  const files: string[][] = [];
  for (const pattern of patterns) files.push(await filesNamedBy(pattern, endings));
  if (files.every(({ length }) => length === 0))
    throw new Refusal(`No file under ${patterns.join(", ")} ends in .${endings.join(", .")}.`);
  return distinctFiles(files.flat());
}

async function filesNamedBy(pattern: string, endings: string[]): Promise<string[]> {
  const kind = pattern === STANDARD_INPUT ? "file" : kindOf(pattern);
  if (kind === "folder") {
    const files = await filesUnder(pattern, endings);
    return files.length === 0 && endings.includes(TREEBANK_ENDINGS[0]) ? filesUnder(pattern, IMPORTED_ENDINGS) : files;
  }
  if (kind === "file" || !isGlob(pattern)) return [pattern];
  const matches = await expand(pattern, ".", { expandDirectories: false });
  if (matches.length === 0) throw new Refusal(`No file matches ${pattern}.`);
  return matches.map((match) => relative(".", match)).sort();
}

/** The folder that an argument is or lies in. Windows shells leave globs to the program, so those have one too. */
export function folderOfArgument(pattern: string): string | undefined {
  const kind = kindOf(pattern);
  if (kind !== undefined) return kind === "folder" ? pattern : dirname(pattern);
  if (!isGlob(pattern)) return undefined;
  return splitGlob(spellingsOfGlob(pattern)[0], ".", isFolder).folder;
}

export async function filesUnder(folder: string, endings = TREEBANK_ENDINGS): Promise<string[]> {
  const patterns = endings.map((ending) => `**/*.${ending}`);
  const matches = await glob(patterns, { ...IN_A_PROJECT, cwd: folder });
  return distinctFiles(matches.sort().map((match) => join(folder, match)));
}

/** Those that are treebanks in a format other than brackets, by their ending or their start. */
export async function importedFilesUnder(folder: string): Promise<string[]> {
  const formats = FILE_FORMATS.filter(({ holds }) => holds !== "sentences");
  const endings = IMPORTED_ENDINGS.filter((ending) => ending !== "txt");
  const paths = await filesUnder(folder, endings);
  return paths.filter((path) => formatOf(formats, path, readStartSync(path, RECOGNISED_BY).toString()));
}

/** The files that the globs match, less those of globs that start with "!", and the indices of the globs that match nothing. */
export async function filesMatching(root: string, globs: string[]): Promise<{ files: string[]; unmatched: number[] }> {
  const included: string[][] = [];
  const excluded: string[][] = [];
  const unmatched: number[] = [];
  for (const [index, pattern] of globs.entries()) {
    if (EXCLUDING_GLOB.test(pattern)) {
      excluded.push(await expand(pattern.slice(1), root, IN_A_PROJECT));
      continue;
    }
    const matches = await expand(pattern, root, IN_A_PROJECT);
    if (matches.length === 0) unmatched.push(index);
    included.push(matches);
  }
  return { files: filesExcept(distinctFiles(included.flat().sort()), excluded.flat()), unmatched };
}

export function isFolder(path: string): boolean {
  return kindOf(path) === "folder";
}

/** The absolute paths that a glob matches under any of its spellings. */
async function expand(written: string, workingFolder: string, options: GlobOptions): Promise<string[]> {
  const matches: string[][] = [];
  for (const spelling of spellingsOfGlob(written)) {
    const { folder, pattern } = splitGlob(spelling, workingFolder, isFolder);
    const isFileName = kindOf(join(folder, pattern)) === "file";
    const names = isFileName ? [pattern] : await glob(pattern || "**", { ...options, cwd: folder });
    matches.push(names.map((name) => join(folder, name)));
  }
  return matches.flat();
}

/** A command that is given plain file names starts sooner without the library. */
async function glob(patterns: string | string[], options: GlobOptions): Promise<string[]> {
  return (await import("tinyglobby")).glob(patterns, options);
}

function isGlob(pattern: string): boolean {
  const scanned = picomatch.scan(spellingsOfGlob(pattern)[0]);
  return scanned.isGlob || scanned.negated;
}

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}
