// Where a network gets a pretrained encoder's vectors. The encoder runs in another process and its vectors are kept on disk,
// which the host sees to; it tells each worker thread how to ask.
import * as z from "zod";

const sha256 = z.string().regex(/^[0-9a-f]{64}$/);

/** What tells one encoder from every other. */
export const identitySchema = z.object({
  /** On the hub, or of the folder that it was added from. */
  name: z.string(),
  /** On the hub. One from a folder has none. */
  revision: z.string().optional(),
  /** Of its weights, and of its two other files together. */
  sha256,
  settingsSha256: sha256,
});

/** An encoder as a model reads it. */
export const encoderSchema = identitySchema.extend({
  /** Counted from 1. */
  layers: z.array(z.int().min(1)).min(1),
  /** Of a word's vector. */
  width: z.int().min(1),
});

export type EncoderIdentity = z.infer<typeof identitySchema>;
export type Encoder = z.infer<typeof encoderSchema>;

/** A row of `encoder.width` bytes for each word. A word starts with a space if one comes before it in running text. */
type VectorSource = (encoder: Encoder, words: string[]) => Int8Array;

let source: VectorSource | undefined;

export function takeVectorsFrom(newSource: VectorSource): void {
  source = newSource;
}

export function vectorsOf(encoder: Encoder, words: string[]): Int8Array {
  if (!source) throw new Error("This thread has no source of an encoder's vectors.");
  return source(encoder, words);
}

export function isSameEncoder(a: EncoderIdentity, b: EncoderIdentity): boolean {
  return a.sha256 === b.sha256 && a.settingsSha256 === b.settingsSha256;
}
