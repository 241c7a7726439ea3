// What `pltig.json` may hold. `syntaxes/pltig.schema.json` is made from this, so editors show the descriptions.
import * as z from "zod";
import { KIND_CHOICES } from "../../models/index";
import { type DialectName, DIALECTS, LEMMA_STYLES, TREE_STYLES, WORD_STYLES } from "../../treebank/dialects/dialect";
import { UPOS_TAGS } from "../../treebank/dialects/uposTables";

const names = z.array(z.string().min(1));
const count = z.int().min(1);

export const dialectSchema = z
  .strictObject({
    files: z.string().describe("A glob for the files that this applies to. Without it, all files."),
    name: z.enum(Object.keys(DIALECTS) as [DialectName]).describe("The dialect to start from."),
    empties: z
      .enum(["tagged", "starred"])
      .describe("Empty elements are tagged -NONE-, or are leaves that are 0 or start with a star."),
    words: z
      .enum(WORD_STYLES)
      .describe("A word stands alone, may have spaces, is (word) or (ORTHO word), or is in parts under scripts."),
    lemmas: z.enum(LEMMA_STYLES).describe("What follows the word in a leaf."),
    lemmaCase: z.enum(["lower", "any"]).describe("Where lemmas are in lower case, Anna-Maria is a word without one."),
    trees: z.enum(TREE_STYLES).describe("Whole trees, or hits as CorpusSearch prints them."),
    labels: z.enum(["structured", "opaque"]).describe("Whether labels have function tags and indices."),
    tags: z.enum(["present", "absent"]).describe("Whether words have tags."),
    traces: z.enum(["indexed", "unindexed"]).describe("Whether a trace must have an index."),
    brackets: z.enum(["named", "backslash"]).describe("Whether a backslash makes a round bracket part of a word."),
    entities: z.enum(["xml"]).describe("Words have the entities of XML, such as &amp;."),
    lines: z.enum(["indented", "flush"]).describe("Whether the inner lines of a tree are indented."),
    indents: z.enum(["spaces", "tabs"]).describe("What new lines are indented with."),
    phraseLabels: names.describe("The categories for which (NP word) is an open phrase."),
  })
  .partial();

export const ruleSchema = z
  .strictObject({
    pattern: z.string().describe("A Tregex pattern for what the project does not allow."),
    query: z.string().min(1).describe("In place of a pattern: a CorpusSearch .q file, or a glob for several."),
    message: z.string().min(1).describe("What to tell the annotator. A query's remark serves by default."),
    severity: z.enum(["error", "warning", "hint"]).describe("Default: warning."),
    name: z.string().describe("The code of its findings."),
    at: z
      .string()
      .describe("The named node to mark. Default: a pattern's first; a query's lowest flag, or its boundary."),
  })
  .partial();

const modelSchema = z
  .strictObject({
    kind: z.enum(KIND_CHOICES).describe("The kind of model to train."),
    seed: z.int(),
    iterations: count.describe("Exactly this many iterations, with no early stop, restart or calibration."),
    maxLength: count.describe("Longer sentences do not train."),
    shape: z.string().describe("An induced grammar's shape: bigram, cheng, LmRn, or sides as in RLL."),
    anchors: z.enum(["tags", "words"]),
    states: count.describe("Hidden states for each tag, or a PCFG's nonterminals."),
    order: count.describe("The order of an n-gram model."),
    folds: z.boolean().describe("False skips the smaller models that check the training trees as if they were new."),
    startFrom: z
      .union([z.string().min(1), z.literal(false)])
      .describe('A model to go on from: its path, or "english". False stops the editor from trying the English one.'),
    vectors: z.string().min(1).describe("The path of a word2vec or fastText text file, for the contextual kind."),
    encoder: z
      .string()
      .min(1)
      .describe('The pretrained encoder to parse over: its name on the hub, the path of its folder, or "none".'),
    grammar: z.string().describe("The path of a .tag file to train."),
  })
  .partial();

const headRuleSchema = z
  .string()
  .regex(/^(left|right)( \S+)*$/, 'A head rule is "left" or "right" and then labels, as in "right NN NNS".');

export const settingsSchema = z
  .strictObject({
    $schema: z.string(),
    train: names.describe(
      "Globs for the files to train on. Each line of a .txt file is a raw sentence. Default: every treebank file.",
    ),
    heldOut: names.describe(
      "Globs for the files that only measure the model. Default: a small share of the training trees.",
    ),
    encoding: z.string().describe("The encoding of files that are not Unicode, such as windows-1250 or shift_jis."),
    model: modelSchema.describe("Options for training."),
    dialect: z
      .union([dialectSchema, z.array(dialectSchema)])
      .describe("Overrides of the detected dialect; of several, later ones win."),
    labels: z
      .strictObject({ phrases: names, tags: names, functions: names })
      .partial()
      .describe("The project's label set. A label outside a list that is given gets a warning."),
    rules: z.array(ruleSchema).describe("The project's conventions, checked as you type and by pltig check."),
    keys: z
      .record(z.string().length(1), names)
      .describe(
        'Label cycles for the tree panel: a key steps the selected node through its labels, as in "s": ["NP-SBJ", "NP-OB1"].',
      ),
    heads: z
      .record(z.string(), z.array(headRuleSchema))
      .describe('For each category, the steps that look for its head: "right NN NNS" takes the rightmost NN or NNS.'),
    upos: z
      .record(z.string(), z.enum(UPOS_TAGS))
      .describe('The universal part of speech that a tag has in CoNLL-U, as in "NE": "PROPN".'),
  })
  .partial();
