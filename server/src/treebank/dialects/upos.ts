// Gives each word of a tree its universal part of speech, from its tag and, where that is ambiguous, its place.
import { nodesOf, type Phrase, type Tree, wordsOf } from "../tree";
import type { Dialect } from "./dialect";
import { categoryOf, isConjunctionTag, isPunctuationTag, parseLabel, tagOf } from "./labels";
import { HISTORICAL_UPOS, KEYAKI_UPOS, PENN_UPOS, type Upos, UPOS_TAGS } from "./uposTables";
import { wordOf } from "./words";

/** A word in its tree. Sisters are given by category, and include empty phrases such as an elided VP. */
interface WordContext {
  /** In lower case. */
  word: string;
  /** The parent first. */
  ancestors: Phrase[];
  parent: string;
  before: string[];
  after: string[];
}

/** Only so many sisters on each side count, so that a flat tree takes no longer than another. */
const NEAR_SISTERS = 50;

interface TagSet {
  table: Map<string, Upos>;
  /** No result leaves the table's answer. */
  disambiguate(tag: string, context: WordContext): Upos | undefined;
}

const PENN: TagSet = { table: PENN_UPOS, disambiguate: disambiguatePenn };
const HISTORICAL: TagSet = { table: HISTORICAL_UPOS, disambiguate: disambiguateHistorical };
const KEYAKI: TagSet = { table: KEYAKI_UPOS, disambiguate: disambiguateKeyaki };

export class UposTagger {
  /** The tags met so far that neither a table nor the project has. They were given X. */
  readonly unknownTags = new Set<string>();
  private readonly overrides: Map<string, Upos>;

  constructor(overrides: Record<string, Upos> = {}) {
    this.overrides = new Map(Object.entries(overrides));
  }

  /** For each word in order; an untagged word has none. */
  tag({ root, dialect }: Tree): (Upos | undefined)[] {
    const tags: (Upos | undefined)[] = [];
    const visit = (ancestors: Phrase[]): void => {
      const { label, children } = ancestors[0];
      const parent = categoryOf(label);
      const sisters = children.map((child) => categoryOf(child.label));
      children.forEach((child, index) => {
        if (child.kind === "phrase") visit([child, ...ancestors]);
        if (child.kind !== "word") return;
        const word = wordOf(child.text, dialect).toLowerCase().replaceAll("’", "'");
        const before = sisters.slice(Math.max(0, index - NEAR_SISTERS), index);
        const after = sisters.slice(index + 1, index + 1 + NEAR_SISTERS);
        const context = { word, ancestors, parent, before, after };
        tags.push(child.label === "" ? undefined : this.uposOf(tagOf(child.label, dialect), context, dialect));
      });
    };
    visit([root]);
    return tags;
  }

  private uposOf(tag: string, context: WordContext, dialect: Dialect): Upos {
    const forms = plainerForms(tag);
    const override = forms.map((form) => this.overrides.get(form)).find((upos) => upos !== undefined);
    if (override) return override;
    for (const form of forms) {
      const universal = UPOS_TAGS.find((upos) => upos === form);
      if (universal) return universal;
      const tagSet = tagSetsFor(dialect).find(({ table }) => table.has(form));
      if (tagSet) return tagSet.disambiguate(form, context) ?? (tagSet.table.get(form) as Upos);
    }
    if (isPunctuationTag(tag)) return "PUNCT";
    this.unknownTags.add(tag);
    return "X";
  }
}

/** The sets share few tags, and agree on most of those. The dialect's own has the first say. */
function tagSetsFor({ name }: Dialect): TagSet[] {
  if (name === "keyaki") return [KEYAKI, HISTORICAL, PENN];
  if (name === "historical" || name === "icepahc") return [HISTORICAL, PENN, KEYAKI];
  return [PENN, HISTORICAL, KEYAKI];
}

/** The tag; then without its case, as in `N-D`; then the last part of a compound, `ADV+P`; then bare of `21` or `$`. */
function plainerForms(tag: string): string[] {
  const caseless = tag.replace(/(?<=[^-])[-^]\p{L}.*/u, "");
  const lastPart = caseless.replace(/^.+\+(?=.)/, "");
  return [tag, caseless, lastPart, lastPart.replace(/(?<=\p{L})\$?\d*$/u, "")];
}

const BE = /^(?:be|being|been|am|is|are|was|were|ai|'?(?:m|s|re))$/;
const HAVE_DO_GET = /^(?:have|having|has|had|'?ve|'d|do|does|did|get|gets|getting|got|gotten)$/;

function disambiguatePenn(tag: string, context: WordContext): Upos | undefined {
  const { word, parent, after, ancestors } = context;
  if (tag.startsWith("VB")) return isPennAuxiliary(context) ? "AUX" : "VERB";
  if (tag === "IN" && (parent === "SBAR" || (parent === "PP" && after[0] === "S"))) return "SCONJ";
  if (tag === "TO" && ["PP", "WHPP", "QP", "NP", "NML", "ADJP"].includes(parent)) return "ADP";
  if (tag === "RB" && /^(?:not|n'?t)$/.test(word)) return "PART";
  if (tag === "NN" && word === "%") return "SYM";
  const isPronominal = tag === "WDT" || (tag === "DT" && /^(?:this|that|these|those)$/.test(word));
  if (isPronominal && wordsOf(ancestors[0]).length === 1) return "PRON";
  return undefined;
}

/** As in UD, the copula is an auxiliary, and the "be" of "there is" a verb. */
function isPennAuxiliary({ word, parent, after, ancestors }: WordContext): boolean {
  const takesVerbPhrase = after.find((label) => label === "VP" || isConjunctionTag(label)) === "VP";
  if (HAVE_DO_GET.test(word)) return takesVerbPhrase || parent === "SQ";
  if (!BE.test(word)) return false;
  const clause = ancestors.find(({ label }) => categoryOf(label) !== "VP");
  const subjects = clause?.children.filter(({ label }) => label.startsWith("NP")) ?? [];
  const isExistential = subjects.some((subject) => nodesOf(subject)[1]?.label === "EX");
  return takesVerbPhrase || !isExistential;
}

/** Clauses are flat here, so an auxiliary is the sister of the verb form that it governs. */
function disambiguateHistorical(tag: string, { parent, before, after }: WordContext): Upos | undefined {
  const hasSister = (pattern: RegExp): boolean => [...before, ...after].some((label) => pattern.test(label));
  if (/^(?:HV(?!N)|HAG)/.test(tag) && hasSister(/^(?:VB|BE|DO|HV|MD|RD)N$/)) return "AUX";
  if (/^DO[PDI]/.test(tag) && hasSister(/^(?:VB|BE|DO|HV)$/)) return "AUX";
  if (tag.startsWith("RD") && hasSister(/^[VDH]AN$/)) return "AUX";
  if (tag === "P" && parent === "PP" && (after[0] === "CP" || after[0] === "IP")) return "SCONJ";
  return undefined;
}

/** A particle after a clause joins it to another, unless it ends the utterance, quotes, or marks a topic. */
function disambiguateKeyaki(tag: string, { word, parent, before, ancestors }: WordContext): Upos | undefined {
  if (tag !== "P" || word === "は" || word === "も") return undefined;
  if (parent === "CP") return parseLabel(ancestors[0].label).functions.includes("THT") ? "ADP" : "PART";
  return parent === "IP" || before.at(-1) === "IP" ? "SCONJ" : undefined;
}
