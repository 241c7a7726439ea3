// An open `.tag` file. Its faults are shown at once, and its examples' parses when a worker has them.
import { drawText, treeFigure } from "../../draw/figures";
import { layOut } from "../../draw/layout";
import { derivationFigure, elementaryFigure } from "../../grammar/derivationFigures";
import { pause } from "../../host/clock";
import { grammarAsModel } from "../../host/project/writtenGrammars";
import { finishTrees, type PrintedParses, treeText } from "../../host/workers/jobs";
import { openModelFile } from "../../models/modelFile";
import type { WrittenGrammar } from "../../models/written/compiled";
import { compileGrammar, describeGrammar, elementaryTreeOfWritten } from "../../models/written/grammar";
import { dialectNamed } from "../../treebank/dialects/dialect";
import { splitAtSpaces } from "../../treebank/dialects/words";
import { isRefused, type Refused } from "../../treebank/refusal";
import type { Token } from "../../treebank/sentence";
import { rawTree } from "../../treebank/syntax/buildTree";
import { readTree } from "../../treebank/syntax/reader";
import type { Problem, Span } from "../../treebank/tree";
import type { HoverPart } from "../hover/hover";
import { layOutForHover } from "../hover/pictures";
import { TextFile } from "../workspace/editor";
import type { Workspace } from "../workspace/workspace";

const PENN = dialectNamed("penn");
/** Examples are parsed once typing has paused for this many milliseconds. */
const TYPING_PAUSE = 150;

type ExampleParse = PrintedParses | Refused;

/** A line of text to show above an offset. */
export interface Caption {
  offset: number;
  text: string;
}

export class GrammarDocument extends TextFile {
  private grammar!: WrittenGrammar;
  private parses: Promise<ExampleParse[]> = Promise.resolve([]);
  private isOpen = true;

  constructor(
    private readonly workspace: Workspace,
    uri: string,
    version: number,
    text: string,
  ) {
    super(uri, version, text);
    this.check();
  }

  override setVersion(version: number): void {
    super.setVersion(version);
    this.check();
  }

  close(): void {
    this.isOpen = false;
  }

  /** What kind of grammar it is, and each example's parse. */
  async captions(): Promise<Caption[]> {
    const { grammar } = this;
    const parses = await this.parses;
    if (grammar !== this.grammar || grammar.trees.length === 0) return [];
    return [
      { offset: 0, text: describeGrammar(grammar) },
      ...parses.map((parse, index) => {
        const example = grammar.text.examples[index];
        const unknown = unknownWordsIn(example, grammar).map(({ start, end }) => `"${this.text.slice(start, end)}"`);
        return {
          offset: example.start,
          text: unknown.length > 0 ? `no parse: no tree has ${unknown.join(", ")}` : captionOf(parse),
        };
      }),
    ];
  }

  /** A picture of the elementary tree, or of the example's parse, at the offset. */
  async hoverAt(offset: number): Promise<HoverPart[] | undefined> {
    const { trees, text } = this.grammar;
    const holdsOffset = ({ start, end }: Span): boolean => start <= offset && offset <= end;
    const mentioned = text.distributions.flatMap(({ options }) => options.map(({ name }) => name)).find(holdsOffset);
    const tree = trees.find((candidate) => holdsOffset(candidate) || candidate.name.text === mentioned?.text);
    if (tree) {
      const figure = elementaryFigure(elementaryTreeOfWritten(tree).root);
      const node = tree.nodes.find(holdsOffset);
      const address = node ? `; this node's address is ${node.address}` : "";
      return [
        { kind: "prose", text: `${tree.side ?? ""} ${tree.kind} tree ${tree.name.text}${address}`.trim() },
        {
          kind: "picture",
          name: "Elementary tree",
          panes: [{ drawing: layOutForHover(figure) }],
          asText: drawText(figure),
        },
      ];
    }
    const index = text.examples.findIndex(holdsOffset);
    if (index < 0) return undefined;
    const parse = (await this.parses).at(index);
    return parse && parsePicture(parse, text.examples[index].text);
  }

  private check(): void {
    this.grammar = compileGrammar(this.text);
    this.show(this.grammar.problems);
    this.parses = this.parseExamples(this.grammar);
    this.workspace.inBackground(this.parses);
  }

  private async parseExamples(grammar: WrittenGrammar): Promise<ExampleParse[]> {
    await pause(TYPING_PAUSE);
    const { examples } = grammar.text;
    const hasErrors = grammar.problems.some(({ severity }) => severity === "error");
    if (grammar !== this.grammar || hasErrors || examples.length === 0) return [];
    const parses = await this.workspace.pool.run(finishTrees, {
      model: openModelFile(grammarAsModel({ name: this.uri, text: this.text }), "The grammar").file,
      items: examples.map(({ text }) => treeText(rawTree(tokensOf(text), PENN))),
      count: 1,
      derivations: true,
    });
    const failures = parses
      .flatMap((parse, index) => failureOf(parse, examples[index]) ?? [])
      .filter((failure) => unknownWordsIn(failure, grammar).length === 0);
    if (grammar === this.grammar && failures.length > 0) this.show([...grammar.problems, ...failures]);
    return parses;
  }

  private show(problems: Problem[]): void {
    if (this.isOpen) this.workspace.inBackground(this.workspace.editor.showProblems(this, problems));
  }
}

function tokensOf(example: string): Token[] {
  return splitAtSpaces(example).map((word) => ({ word }));
}

function unknownWordsIn(example: Span, { problems }: WrittenGrammar): Problem[] {
  return problems.filter(({ code, start }) => code === "unknown-word" && example.start <= start && start < example.end);
}

function captionOf(parse: ExampleParse): string {
  if (isRefused(parse)) return "not parsed";
  if (parse.trees.length === 0) return "no parse";
  return `${parse.trees[0].text} · p = ${Number(Math.exp(parse.logProb).toPrecision(3))}`;
}

function failureOf(parse: ExampleParse, { start, end }: Span): Problem | undefined {
  if (isRefused(parse)) return { start, end, severity: "warning", code: "no-parse", message: parse.refused };
  if (parse.trees.length > 0) return undefined;
  return { start, end, severity: "hint", code: "no-parse", message: "This sentence has no parse." };
}

function parsePicture(parse: ExampleParse, example: string): HoverPart[] | undefined {
  const best = isRefused(parse) ? undefined : parse.trees.at(0);
  if (!best?.derivation) return undefined;
  const derived = treeFigure(readTree(best.text, PENN).root, PENN);
  const derivation = derivationFigure(best.derivation, tokensOf(example), "with addresses");
  const panes = [
    { title: "tree", drawing: layOutForHover(derived) },
    { title: "derivation", drawing: layOut(derivation, "compact", 46) },
  ];
  return [{ kind: "picture", name: "Parse", panes, asText: `${drawText(derived)}\n\n${drawText(derivation)}` }];
}
