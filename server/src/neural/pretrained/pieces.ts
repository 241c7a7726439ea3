// Cuts words into the pieces of an encoder's vocabulary, by its `tokenizer.json`.
import { Tokenizer } from "@huggingface/tokenizers";
import { LRUCache } from "lru-cache";
import { Refusal } from "../../treebank/refusal";

/** Of a longer word, such as a gene sequence or an address, the two ends stand for the whole. */
const MOST_CHARACTERS = 100;
const MOST_PIECES = 24;

export class PieceCutter {
  /** The marks that the encoder expects around a sequence. */
  readonly opening: number[];
  readonly closing: number[];
  private readonly tokenizer: Tokenizer;
  private readonly unknown: number;
  private readonly marks: Set<number>;
  /** What stands for the space before a word, in vocabularies that have such a sign. */
  private readonly spaceSign: string;
  private readonly known = new LRUCache<string, number[]>({ max: 100_000, memoMethod: (word) => this.cut(word) });

  /** `pieceCount` is how many have an embedding. */
  constructor(description: unknown, pieceCount: number) {
    try {
      this.tokenizer = new Tokenizer(description as object, {});
      const marks = this.tokenizer.encode("").ids;
      this.opening = marks.slice(0, 1);
      this.closing = marks.slice(1);
      this.spaceSign = this.partsOf(" a").join("").replace(/a$/, "").trim();
    } catch (error) {
      throw new Refusal(`tokenizer.json cannot be used: ${(error as Error).message}.`);
    }
    const { vocab = [], unk_token_id: unknown } = this.tokenizer.model ?? {};
    if (vocab.length > pieceCount)
      throw new Refusal(`tokenizer.json has ${vocab.length} pieces, and model.safetensors only ${pieceCount}.`);
    const added = [...this.tokenizer.get_added_tokens_decoder()];
    this.marks = new Set(added.filter(([, { special }]) => special).map(([piece]) => piece));
    this.unknown = unknown ?? this.tokenizer.token_to_id("<unk>") ?? 0;
  }

  /** At least one. The word starts with a space if one comes before it in running text. */
  piecesOf(word: string): number[] {
    return this.known.memo(word);
  }

  /** The tokenizer's own `encode` would take a word such as `<mask>` for a mark, and put a space before every word. */
  private cut(word: string): number[] {
    const parts = this.partsOf(endsOf([...word], MOST_CHARACTERS).join(""));
    if (!word.startsWith(" ") && parts[0]?.startsWith(this.spaceSign)) parts[0] = parts[0].slice(this.spaceSign.length);
    const names: string[] = this.tokenizer.model?.(parts.filter((part) => part !== "")) ?? [];
    const pieces = names.map((name) => {
      const piece = this.tokenizer.token_to_id(name);
      return piece === undefined || this.marks.has(piece) ? this.unknown : piece;
    });
    return pieces.length > 0 ? endsOf(pieces, MOST_PIECES) : [this.unknown];
  }

  private partsOf(text: string): string[] {
    const { normalizer, pre_tokenizer: preTokenizer } = this.tokenizer;
    const normalised: string = normalizer ? normalizer(text) : text;
    return preTokenizer ? preTokenizer(normalised, { section_index: 0 }) : [normalised.trim()];
  }
}

function endsOf<Item>(items: Item[], most: number): Item[] {
  return items.length > most ? [...items.slice(0, most / 2), ...items.slice(-most / 2)] : items;
}
