// Compiles a template to a list of steps: the places where other trees attach to it, in one fixed order. Counting a
// derivation and parsing a sentence both go through that list, so they agree on the probability model.
//
// From the anchor upwards, each node of the spine takes its right dependents, then its left ones, is closed, and may
// take an auxiliary tree. Two trees from figure 1 of Chiang (2000), "John should leave tomorrow":
//
//   (S NP↓ (VP (VB leave)))                               (VP (MD should) VP*)
//   VP  0 modify right   S  4 modify right                VP  0 modify right
//       1 modify left       5 modify left, inside NP↓         1 foot
//       2 close             6 substitute NP                   2 modify left
//       3 adjoin            7 modify left, outside NP↓        3 close
//                           8 close                           4 adjoin
//                           9 adjoin                          5 done
//                          10 done
//
// A "substitute" or "adjoin" step is a node η of his section 2, and a "modify" step is a node with a position, η and i.
// We leave out the places that extraction never uses: right of a foot, and adjunction between an auxiliary tree's root
// and its foot.
import { hashOf } from "../../statistics/hashing";
import { NO_FOOT, rootLabelOf, type SideOfHead, spineKey, type Template } from "./template";

export interface Step {
  /**
   * - modify: sister-adjoin any number of modifier trees, then STOP.
   * - substitute: take one initial tree.
   * - foot: take the node at which this auxiliary tree adjoins.
   * - close: the node has all its daughters, and is now a phrase.
   * - adjoin: take one auxiliary tree, or NONE.
   * - done: the tree is complete.
   */
  action: "modify" | "substitute" | "foot" | "close" | "adjoin" | "done";
  level: number;
  /** Where the next words come from. Auxiliary trees come from the left. */
  side: SideOfHead;
  /** How many arguments on this side are nearer to the head. */
  gap: number;
  /** The number of the label of the substitution node or foot; for other steps, that of the spine's node. */
  label: number;
  /** Probabilities are conditioned on three hashes, of which this is the coarsest: the action, node label and side. */
  nodeHash: number;
  /** The labels of the node's head daughter and of what comes next, and whether an argument has been passed. */
  neighboursHash: number;
  /** The whole template but for its tag, and the step's index. */
  templateHash: number;
}

/** A template ready for counting and parsing. */
export interface CompiledTemplate {
  template: Template;
  /** Its number among the templates seen in training. All unseen ones have the number after those. */
  id: number;
  isUnseen: boolean;
  /** The numbers of its tag and of its root's label. */
  tag: number;
  root: number;
  steps: Step[];
  /** What its probability backs off to in the end, which is all that an unseen template has. It falls with its size. */
  baseProbability: number;
}

/** Templates with more steps than this never reach the chart. */
export const MAX_STEPS = 128;

const BASE_PROBABILITY = 0.02;
const BASE_PROBABILITY_PER_NODE = 0.1;
const MOST_NODES_CHARGED = 30;

export function compileTemplate(
  template: Template,
  id: number,
  isUnseen: boolean,
  numberOf: (label: string) => number,
): CompiledTemplate {
  const nodeCount = template.levels.reduce((sum, { left, right }) => sum + 1 + left.length + right.length, 0);
  return {
    template,
    id,
    isUnseen,
    tag: numberOf(template.tag),
    root: numberOf(rootLabelOf(template)),
    steps: stepsOfTemplate(template, numberOf),
    baseProbability: BASE_PROBABILITY * BASE_PROBABILITY_PER_NODE ** Math.min(nodeCount, MOST_NODES_CHARGED),
  };
}

/** A step that is conditioned on nothing. */
export function plainStep(action: Step["action"], level: number, side: SideOfHead, label: number): Step {
  return { action, level, side, gap: 0, label, nodeHash: 0, neighboursHash: 0, templateHash: 0 };
}

/**
 * Model files hold the steps' hashes, so the text that is hashed must not change, nor the names of actions and sides.
 */
function stepsOfTemplate(template: Template, numberOf: (label: string) => number): Step[] {
  const { levels, foot } = template;
  const rootLabel = rootLabelOf(template);
  const spine = spineKey(template);
  const steps: Step[] = [];
  levels.forEach(({ label, left, right }, level) => {
    const headLabel = level > 0 ? levels[level - 1].label : "";
    /** `nextLabel` is that of the next substitution node or foot outwards; for adjunction, that of the parent. */
    const addStep = (action: Step["action"], side: SideOfHead, gap = 0, nextLabel = ""): void => {
      steps.push({
        action,
        level,
        side,
        gap,
        label: numberOf(action === "substitute" || action === "foot" ? nextLabel : label),
        nodeHash: hashOf(`${action} ${label} ${side}`),
        neighboursHash: hashOf(`${headLabel} ${nextLabel} ${gap > 0 ? 1 : 0}`),
        templateHash: hashOf(`${steps.length} ${spine}`),
      });
    };
    const addSide = (side: SideOfHead, argumentLabels: string[], footLabel = ""): void => {
      argumentLabels.forEach((argumentLabel, gap) => {
        addStep("modify", side, gap, argumentLabel);
        addStep("substitute", side, gap, argumentLabel);
      });
      addStep("modify", side, argumentLabels.length, footLabel);
    };

    const dominatesFoot = foot !== NO_FOOT && level >= foot;
    if (!dominatesFoot) addSide("right", right);
    if (level === foot) {
      addSide("right", right, rootLabel);
      addStep("foot", "right", right.length, rootLabel);
    }
    addSide("left", left);
    addStep("close", "left");
    const isRoot = level === levels.length - 1;
    if (!dominatesFoot || isRoot) addStep("adjoin", "left", 0, levels[level + 1]?.label);
  });
  steps.push(plainStep("done", levels.length, "left", numberOf(rootLabel)));
  return steps;
}
