// Prints trees as CoNLL-U, for `convert`: each word depends on the anchor of the elementary tree that its own tree joins.
import { type Operation, stepsOf } from "../../grammar/derivation";
import { describeDerivation } from "../../models/extracted/describe";
import { extract } from "../../models/extracted/extraction";
import { UposTagger } from "../../treebank/dialects/upos";
import { lemmaOf, tagOutsideBrackets } from "../../treebank/dialects/words";
import type { FileFormat, FormatWriter, WritingOptions } from "../../treebank/formats/format";
import { ownIdOf } from "../../treebank/formats/graphs/graph";
import { isFinished, sentenceOf, sourcedSentenceOf } from "../../treebank/sentence";
import type { Tree } from "../../treebank/tree";
import { dependencyHeads, HeadRank, headRankOf } from "./dependencyHeads";

/** Head rules are learned from all the trees. */
export const conlluFormat: FileFormat = {
  name: "conllu",
  holds: "dependencies",
  writer: conlluWriter,
  learnsFromCorpus: true,
  writesLemmas: true,
};

/** A warning names this many unknown tags, and counts the rest. */
const MOST_NAMED_TAGS = 20;

const RELATIONS: Partial<Record<Operation, string>> = {
  start: "root",
  substitute: "arg",
  adjoin: "aux",
  "sister-adjoin": "mod",
};

function conlluWriter({ corpus, heads, upos }: WritingOptions): FormatWriter {
  const analyserFor = dependencyHeads(corpus, heads);
  const tagger = new UposTagger(upos);
  const ids = new SentenceIds();
  const print = (tree: Tree, importedId?: string): string => {
    const { sentence, leaves } = sourcedSentenceOf(tree);
    const { tokens } = sentence;
    const forms = tokens.map(({ word }) => fieldOf(word));
    const uposTags = tagger.tag(tree);
    const ranks = tokens.map(({ word }, at) => headRankOf(word, uposTags[at]));
    const extracted = extract(sentence, analyserFor(ranks));
    const steps = stepsOf(describeDerivation(extracted, tokens, () => 1));
    steps.sort((a, b) => a.step.anchor - b.step.anchor);
    const rows = steps.map(({ step, parent }, at) => {
      const lemma = fieldOf(lemmaOf(leaves[at], tree.dialect));
      const xpos = fieldOf(tagOutsideBrackets(tokens[at].tag ?? "")).replace(/\s/g, "_");
      const head = parent ? parent.anchor + 1 : 0;
      const relation = parent && ranks[at] === HeadRank.Punctuation ? "punct" : RELATIONS[step.operation];
      const misc = parent ? `Site=${step.site.replace(" ", "")}` : "_";
      return [at + 1, forms[at], lemma, uposTags[at] ?? "_", xpos, "_", head, relation, "_", misc].join("\t");
    });
    return [`# sent_id = ${ids.next(tree, importedId)}`, `# text = ${forms.join(" ")}`, ...rows, "", ""].join("\n");
  };
  let warnAtFirstUnknownTag: ((message: string) => void) | undefined;
  return {
    write(tree, warn, { graph }) {
      if (!isFinished(sentenceOf(tree)))
        warn('This tree is unfinished, so its heads are guesses. "pltig parse --from trees" finishes it.');
      const text = print(tree, graph && ownIdOf(graph));
      if (tagger.unknownTags.size > 0) warnAtFirstUnknownTag ??= warn;
      return text;
    },
    finish() {
      warnAtFirstUnknownTag?.(unknownTagsMessage([...tagger.unknownTags]));
      return "";
    },
  };
}

function unknownTagsMessage(tags: string[]): string {
  const named = tags.slice(0, MOST_NAMED_TAGS).map((tag) => `"${tag}"`);
  const rest = tags.length > MOST_NAMED_TAGS ? ` and ${tags.length - MOST_NAMED_TAGS} more` : "";
  return `No universal part of speech is known for ${named.join(", ")}${rest}, so UPOS is X there. Give one under "upos" in pltig.json.`;
}

/** A field is in NFC, is never empty, and has white space only singly, inside it, and of a kind that breaks no line. */
function fieldOf(text = ""): string {
  const spaced = text.normalize("NFC").replace(/[\s\u0085]{2,}|[\t-\r\u0085\u2028\u2029]/g, " ");
  return spaced.trim() || "_";
}

/** A `sent_id` is one word, and unique in its file. A tree without an ID has its number in the output. */
class SentenceIds {
  private count = 0;
  /** How often each ID has been asked for. */
  private readonly uses = new Map<string, number>();

  next({ root }: Tree, importedId?: string): string {
    this.count++;
    const note = root.children.find((child) => child.label === "ID");
    const given = note?.kind === "note" ? note.text : importedId;
    const written = given === undefined ? `${this.count}` : fieldOf(given).replace(/\s/g, "_");
    // A copy, since a slice would keep the text of its whole file in memory.
    let id = Buffer.from(written).toString();
    while (this.uses.has(id)) {
      const use = (this.uses.get(id) ?? 0) + 1;
      this.uses.set(id, use);
      id = `${id}-${use}`;
    }
    this.uses.set(id, 1);
    return id;
  }
}
