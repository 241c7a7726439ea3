// Matches Tregex patterns by backtracking. A pattern is compiled once to closures. Unlike Tregex, which reports every way
// of matching, it reports each node once.
import { allOf, anyOf, type Continuation, not, optional, succeed, type Test, withBinding } from "../backtracking";
import type { FlatTree } from "../flatTree";
import { type Finder, type Hit, NO_NAMES } from "../query";
import { basicCategoryOf, capturedGroup, compileDescription, plainLiteralOf } from "./descriptions";
import type { HeadFinder } from "./heads";
import type { Condition, NodePattern, Pattern } from "./pattern";
import { type RelationContext, relationSpelled } from "./relations";

/** One way of matching. */
export interface Match {
  named: Map<string, number>;
  variables: Map<string, string>;
}

export class Matcher implements Finder {
  readonly names: string[];
  // The state of the search under way, which the compiled tests read.
  private tree!: FlatTree;
  private readonly named = new Map<string, number>();
  private readonly variables = new Map<string, string>();

  private readonly alternatives: Test[];
  /** Set if the pattern starts with one plain label, so that most nodes need no closer look. */
  private readonly onlyLabel?: string;

  constructor(
    pattern: Pattern,
    private readonly headOf: HeadFinder,
  ) {
    this.names = pattern.names;
    this.alternatives = pattern.alternatives.map((alternative) => this.compileNode(alternative));
    const [{ subject }, ...others] = pattern.alternatives;
    if (others.length === 0 && subject.kind === "described" && !subject.negated)
      this.onlyLabel = plainLiteralOf(subject);
  }

  hitsIn(tree: FlatTree, name?: string): Hit[] {
    this.begin(tree);
    const hits: Hit[] = [];
    const nodesNamed = name === undefined ? undefined : new Set<number>();
    let candidate = 0;
    const record: Continuation = () => {
      const node = name === undefined ? candidate : this.named.get(name);
      if (node !== undefined && !nodesNamed?.has(node)) {
        nodesNamed?.add(node);
        hits.push({ node, named: this.named.size > 0 ? new Map(this.named) : NO_NAMES });
      }
      // Another way of matching may give the name to another node.
      return name === undefined;
    };
    const { alternatives } = this;
    const { labels } = tree;
    const onlyLabel = tree.dialect.lemmas === "none" ? this.onlyLabel : undefined;
    for (; candidate < labels.length; candidate++) {
      if (onlyLabel !== undefined && labels[candidate] !== onlyLabel) continue;
      for (let index = 0; index < alternatives.length; index++) if (alternatives[index](candidate, record)) break;
    }
    return name === undefined ? hits : hits.sort((a, b) => a.node - b.node);
  }

  /** The match that Tregex finds first, and so the one that Tsurgeon operates on. */
  firstMatchIn(tree: FlatTree): Match | undefined {
    this.begin(tree);
    let match: Match | undefined;
    const record: Continuation = () => {
      match = { named: new Map(this.named), variables: new Map(this.variables) };
      return true;
    };
    for (let candidate = 0; candidate < tree.labels.length; candidate++)
      for (const test of this.alternatives) if (test(candidate, record)) return match;
    return undefined;
  }

  private begin(tree: FlatTree): void {
    this.tree = tree;
    // They are empty unless the watchdog stopped the last search, and clearing even an empty one takes time.
    if (this.named.size > 0) this.named.clear();
    if (this.variables.size > 0) this.variables.clear();
  }

  private compileNode({ subject, name, variables, conditions }: NodePattern): Test {
    const { named } = this;
    const conditionsHold = this.compileCondition({ kind: "all", conditions });
    // Binds the variables from `index` on, then the name, and goes on to the conditions.
    const bind = (node: number, rest: Continuation, index = 0): boolean => {
      if (index === variables.length) {
        if (name === undefined) return conditionsHold(node, rest);
        return withBinding(named, name, node, () => conditionsHold(node, rest));
      }
      const [group, variable] = variables[index];
      const value = subject.kind === "described" ? capturedGroup(subject, this.tree, node, group) : "";
      const boundValue = this.variables.get(variable);
      if (boundValue !== undefined && boundValue !== value) return false;
      return withBinding(this.variables, variable, value, () => bind(node, rest, index + 1));
    };
    const fits = this.compileSubject(subject);
    return (node, rest) => fits(this.tree, node) && bind(node, rest);
  }

  private compileSubject(subject: NodePattern["subject"]): (tree: FlatTree, node: number) => boolean {
    if (subject.kind === "described") return compileDescription(subject);
    const { negated, basic } = subject;
    if (subject.kind === "root") return (_, node) => (node === 0) !== negated;
    return ({ labels }, node) => {
      const other = this.named.get(subject.name);
      if (other === undefined) return false;
      if (subject.kind === "sameNode") return (other === node) !== negated;
      const isAlike = basic
        ? basicCategoryOf(labels[other]) === basicCategoryOf(labels[node])
        : labels[other] === labels[node];
      return isAlike !== negated;
    };
  }

  private compileCondition(condition: Condition): Test {
    switch (condition.kind) {
      case "relation":
        return this.compileRelation(condition);
      case "all":
        return allOf(condition.conditions.map((part) => this.compileCondition(part)));
      case "any":
        return anyOf(condition.conditions.map((part) => this.compileCondition(part)));
      case "not":
        return not(this.compileCondition(condition.condition));
      case "optional":
        return optional(this.compileCondition(condition.condition));
    }
  }

  private compileRelation(condition: Condition & { kind: "relation" }): Test {
    const relation = relationSpelled(condition.spelling);
    const test = this.compileNode(condition.node);
    const fitsChain = condition.via && compileDescription(condition.via);
    const context: RelationContext = { headOf: this.headOf, via: (node) => fitsChain?.(this.tree, node) ?? true };
    if (bindsAnything(condition))
      return (node, rest) => relation(this.tree, node, context).some((related) => test(related, rest));
    // Where nothing is bound, one way of matching is as good as another, and no other is tried.
    return (node, rest) => relation(this.tree, node, context).some((related) => test(related, succeed)) && rest();
  }
}

function bindsAnything(condition: Condition): boolean {
  if (condition.kind === "relation") {
    const { name, variables, conditions } = condition.node;
    return name !== undefined || variables.length > 0 || conditions.some(bindsAnything);
  }
  return "conditions" in condition ? condition.conditions.some(bindsAnything) : bindsAnything(condition.condition);
}
