// What a bracketed tree has that TIGER-XML and NeGra export have no place for. It is written as a comment, which other
// programs pass over, so that an exported tree reads back the same.
import * as z from "zod";

const remainderSchema = z.lazy(() =>
  z
    .object({
      /** The wrapper's label if that is not VROOT, or null if there is no wrapper. */
      wrapper: z.string().nullable(),
      /** The sentence's ID, where the format takes only a number. */
      id: z.string(),
      /** Set if the lemmas stood in the leaves. */
      lemmas: z.enum(["dash", "space", "hash", "punctuation"]),
      /** What followed the function tags of labels, by the number of the phrase in preorder. */
      indices: z.array(z.tuple([z.int(), z.string()])),
      /** The fields that had white space, by their row and column in NeGra export. */
      spaced: z.array(z.tuple([z.int(), z.int(), z.string()])),
      /** IDs, comments and the like: the number of the phrase in preorder, the place among its daughters, and the text. */
      notes: z.array(z.tuple([z.int(), z.int(), z.string()])),
    })
    .partial(),
);

export type Remainder = z.infer<typeof remainderSchema>;

/** One line, or nothing. It has no `?>`, which would end it in XML. */
export function printRemainder(remainder: Remainder = {}): string | undefined {
  const text = JSON.stringify(remainder);
  return text === "{}" ? undefined : text.replaceAll("?>", "?\\u003e");
}

/** A comment that is no remainder is someone else's. */
export function readRemainder(text: string): Remainder | undefined {
  try {
    return remainderSchema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}
