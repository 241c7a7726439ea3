// Writes and reads model files, which hold data only. A file is the line `PLTIG-MODEL <format> <SHA-256 of the rest>`, a
// line of JSON about the model, and then, gzipped, a line of JSON with its parameters followed by their numeric arrays.
// Format 2 adds further such gzipped parts, which the description names, and plain arrays (packing.ts). Format 3 has
// a part for each decision, in place of "whole trees" and "context", and may name a pretrained encoder,
// whose traits are then a part too.
import * as z from "zod";
import { createHash } from "node:crypto";
import { encoderSchema } from "../neural/pretrained/vectorSource";
import { parseJson } from "../treebank/json";
import { Refusal } from "../treebank/refusal";
import { KIND_NAMES } from "./index";
import { pack, unpack } from "./packing";

const NEWEST_FORMAT = 3;
/** The first line is shorter than this. */
const MAX_HEADER_BYTES = 100;
const NEWLINE = 0x0a;

const aboutSchema = z.object({
  kind: z.enum(KIND_NAMES),
  labelled: z.boolean(),
  tags: z.array(z.string()),
  categories: z.array(z.string()),
  /** How many finished trees training read, and how many unfinished ones. */
  finished: z.number(),
  unfinished: z.number(),
  parameterCount: z.number(),
  /** The doubt above which a conflict is a warning. */
  threshold: z.number(),
  /** Whether the training trees keep a hyphenated word as one token. */
  hyphens: z.enum(["joined", "split"]),
  heldOut: z
    .object({
      trees: z.number(),
      f1: z.number().nullable(),
      consistentBrackets: z.number().nullable(),
      tagging: z.number().nullable(),
      /** How many of them the model that training went on from had read. */
      learnedBefore: z.number().optional(),
    })
    .optional(),
  /** A hash of each tree that training read, in rising order and each as its distance from the last. */
  trees: z.array(z.number()),
  /** The name and length of each further part, in their order in the file. */
  parts: z.array(z.tuple([z.string(), z.number()])).optional(),
  /** Trees that the model had not seen: how many were checked, and the highest doubt in each that had one, descending. */
  calibration: z.object({ trees: z.number(), doubts: z.array(z.number()) }).optional(),
  /** What each measure of the evidence for a flag is worth. */
  ranking: z.record(z.string(), z.number()).optional(),
  /** The file name of the model that training went on from. */
  startedFrom: z.string().optional(),
  /** Whether it splits fused words. */
  splitsWords: z.boolean().optional(),
  /** The pretrained encoder that it parses over, whose weights are not in the file. */
  encoder: encoderSchema.optional(),
});

export type About = z.infer<typeof aboutSchema>;

/** A file whose checksum is right. Its bytes are in memory that workers share, and only they unpack the parameters. */
export interface ModelFile {
  checksum: string;
  bytes: Uint8Array;
  parts: [name: string, length: number][];
  /** What the model has been taught since it was stored. Jobs then use this in place of the file's parser. */
  taught?: Taught;
}

/** It lives only in memory. */
export interface Taught {
  /** Differs whenever the rest does. */
  id: string;
  /** The parameters of the model's kind, serialised into memory that workers share. */
  parameters: Uint8Array;
  /** See `annotate/correctedTags.ts`. */
  tags: Map<string, string | null>;
  /** Words in lower case, with their tags and lemmas, the latest first. */
  lemmas: [word: string, tag: string, lemma: string][];
}

export function encodeModel(about: About, parameters: unknown): Uint8Array {
  return withHeader(about, pack(parameters));
}

/** A model that is being made. */
export interface ModelBytes {
  bytes: Uint8Array;
  about: About;
}

/** What a model may have beside its parser. A fold's parser has not seen the folds that are its number modulo theirs. */
export type PartName =
  `decision ${string}` | "traits" | "fold index" | `fold parser ${number}` | "whole trees" | "context";

/** The same model with more parts. */
export function withParts(model: ModelBytes, parts: [name: PartName, parameters: unknown][]): ModelBytes {
  const packed = parts.map(([, parameters]) => pack(parameters));
  const lengths = parts.map(([name], index): [string, number] => [name, packed[index].length]);
  const about: About = { ...model.about, parts: [...(model.about.parts ?? []), ...lengths] };
  return { about, bytes: withHeader(about, Buffer.concat([packedPart(model.bytes), ...packed])) };
}

export function hasPart({ parts = [] }: Pick<About, "parts">, name: PartName): boolean {
  return parts.some(([candidate]) => candidate === name);
}

/** The same parameters with another description. */
export function withAbout({ bytes }: Pick<ModelFile, "bytes">, about: About): Uint8Array {
  return withHeader(about, packedPart(bytes));
}

function withHeader(about: About, packed: Uint8Array): Uint8Array {
  const rest = Buffer.concat([Buffer.from(`${JSON.stringify(about)}\n`), packed]);
  return Buffer.concat([Buffer.from(`PLTIG-MODEL ${NEWEST_FORMAT} ${checksumOf(rest)}\n`), rest]);
}

/** Checks a file's version and checksum, and reads what it says about itself. `name` is for messages. */
export function openModelFile(content: Uint8Array, name: string): { file: ModelFile; about: About } {
  const buffer = Buffer.from(content.buffer, content.byteOffset, content.length);
  const header = /^PLTIG-MODEL (\d+) (?:([0-9a-f]{64})\n)?/.exec(buffer.toString("latin1", 0, MAX_HEADER_BYTES));
  if (!header) {
    const cause = content.length === 0 ? "the file is empty" : "it does not start with PLTIG-MODEL";
    throw new Refusal(`${name} is not a pltig model: ${cause}. Train one with "pltig train".`);
  }
  const [firstLine, format, checksum] = header;
  if (Number(format) > NEWEST_FORMAT)
    throw new Refusal(
      `${name} has model format ${format}, and this pltig reads formats up to ${NEWEST_FORMAT}. Update pltig, or train the model again.`,
    );

  const damaged = (cause: string): Refusal =>
    new Refusal(`${name} is damaged: ${cause}. Restore it from a copy, or train it again.`);
  const rest = buffer.subarray(firstLine.length);
  if (checksumOf(rest) !== checksum) throw damaged("its checksum does not match, so it was cut short or altered");
  const about = aboutSchema.safeParse(parseJson(aboutLineOf(content)));
  if (!about.success) throw damaged("its description cannot be read");

  return { file: { checksum, bytes: inSharedMemory(content), parts: about.data.parts ?? [] }, about: about.data };
}

function inSharedMemory(content: Uint8Array): Uint8Array {
  if (content.buffer instanceof SharedArrayBuffer) return content;
  const bytes = new Uint8Array(new SharedArrayBuffer(content.length));
  bytes.set(content);
  return bytes;
}

/** For a worker, which is sent the file alone. `openModelFile` has checked it. */
export function descriptionOf({ bytes }: ModelFile): About {
  return JSON.parse(aboutLineOf(bytes)) as About;
}

function aboutLineOf(bytes: Uint8Array): string {
  const start = bytes.indexOf(NEWLINE) + 1;
  return Buffer.from(bytes.subarray(start, bytes.indexOf(NEWLINE, start))).toString();
}

/** Those of the model's kind. */
export function parametersOf({ bytes, parts }: ModelFile): unknown {
  return unpack(packedPart(bytes.subarray(0, bytes.length - lengthOf(parts))));
}

/** Undefined if the model has no such part. */
export function partOf({ bytes, parts }: ModelFile, name: PartName): unknown {
  const index = parts.findIndex(([candidate]) => candidate === name);
  if (index < 0) return undefined;
  return unpack(
    bytes.subarray(bytes.length - lengthOf(parts.slice(index)), bytes.length - lengthOf(parts.slice(index + 1))),
  );
}

function lengthOf(parts: ModelFile["parts"]): number {
  return parts.reduce((sum, [, length]) => sum + length, 0);
}

/** All after the second line. */
function packedPart(bytes: Uint8Array): Uint8Array {
  const aboutStart = bytes.indexOf(NEWLINE) + 1;
  const aboutEnd = bytes.indexOf(NEWLINE, aboutStart);
  return bytes.subarray(aboutEnd + 1);
}

function checksumOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}
