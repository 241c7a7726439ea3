// What the XML formats share: a streaming reader that resolves no entity beyond XML's own five, and escaping.
import sax, { type SAXOptions, type SAXParser, type Tag } from "sax";
import { Refusal } from "../../refusal";
import { brokenTree, type FormatReader, type ImportedTree } from "../format";

export type Attributes = Record<string, string | undefined>;

/** Gathers one sentence from the elements inside it. Any method may throw a `Refusal`. */
export interface SentenceBuilder {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  instruction?(body: string): void;
  finish(line: number): ImportedTree;
}

/** A fault spoils the sentence that it is in, and no other. Documents may follow one another, as after `cat *.xml`. */
export class XmlReader implements FormatReader {
  private parser = this.newParser();
  private readonly trees: ImportedTree[] = [];
  private line = 0;
  private sentence?: { builder: SentenceBuilder; line: number; fault?: ImportedTree };
  /** One fault outside the sentences tends to bring others, so only the first is told. */
  private isAfterFault = false;
  private hasContent = false;

  constructor(
    private readonly sentenceElement: string,
    private readonly wordElement: string,
    private readonly newBuilder: (attributes: Attributes) => SentenceBuilder,
  ) {}

  read(text: string, line: number): ImportedTree[] {
    this.line = line;
    if (this.hasContent && /^\s*<\?xml\s/.test(text)) this.endDocument();
    if (this.hasContent) this.parser.write(`${text}\n`);
    else if (text.trim() !== "") {
      this.hasContent = true;
      this.parser.write(`${text.trimStart()}\n`);
    }
    return this.trees.splice(0);
  }

  finish(): ImportedTree[] {
    if (this.hasContent) this.endDocument();
    return this.trees.splice(0);
  }

  private endDocument(): void {
    this.parser.close();
    this.endSentence();
    this.parser = this.newParser();
    this.hasContent = false;
  }

  private newParser(): SAXParser {
    const parser = sax.parser(true, { position: false, strictEntities: true } as SAXOptions);
    parser.onerror = ({ message }) => {
      this.fail(`This is not well-formed XML: ${message.split("\n")[0].replace(/\.$/, "")}.`);
      parser.resume();
    };
    parser.onopentag = (tag) => {
      const { name, attributes } = tag as Tag;
      if (name === this.wordElement && !this.sentence) this.fail(`This <${name}> is in no <${this.sentenceElement}>.`);
      if (name === "subcorpus" && attributes.external)
        this.trees.push(
          brokenTree(`This refers to ${attributes.external}, which is not read. Name that file too.`, this.line),
        );
      if (name !== this.sentenceElement) return this.build((builder) => builder.open(name, attributes));
      this.endSentence();
      this.sentence = { builder: this.newBuilder(attributes), line: this.line };
    };
    parser.onclosetag = (name) => {
      if (name === this.sentenceElement) this.endSentence();
      else this.build((builder) => builder.close?.(name));
    };
    parser.onprocessinginstruction = ({ name, body }) => {
      if (name === "pltig") this.build((builder) => builder.instruction?.(body));
    };
    return parser;
  }

  private endSentence(): void {
    const { sentence } = this;
    if (!sentence) return;
    this.build((builder) => this.trees.push(builder.finish(sentence.line)));
    if (sentence.fault) this.trees.push(sentence.fault);
    this.isAfterFault = sentence.fault !== undefined;
    this.sentence = undefined;
  }

  private build(step: (builder: SentenceBuilder) => unknown): void {
    if (!this.sentence || this.sentence.fault) return;
    try {
      step(this.sentence.builder);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.fail(error.message);
    }
  }

  private fail(message: string): void {
    if (this.sentence) this.sentence.fault ??= brokenTree(message, this.line);
    else if (!this.isAfterFault) this.trees.push(brokenTree(message, this.line));
    this.isAfterFault = true;
  }
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** XML 1.0 has no way to write these. */
const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function isWritableInXml(text: string): boolean {
  return text.search(NOT_IN_XML) < 0;
}

/** The lines of an element, with those of its content indented. */
export function xmlElement(name: string, attributes: Record<string, string>, content: string[]): string[] {
  return [`<${name}${attributesText(attributes)}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

export function emptyXmlElement(name: string, attributes: Record<string, string>): string {
  return `<${name}${attributesText(attributes)}/>`;
}

function attributesText(attributes: Record<string, string>): string {
  const escaped = (value: string): string =>
    value.replace(/[&<>"]/g, (sign) => ENTITIES[sign]).replace(NOT_IN_XML, "\ufffd");
  return Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escaped(value)}"`)
    .join("");
}
