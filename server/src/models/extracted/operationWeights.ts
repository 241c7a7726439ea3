// The log weights of the operations between one sentence's candidates. The chart asks for the same ones over many
// spans, so each is worked out from the grammar once and then kept in a table.
import { enlarged } from "../../treebank/counting";
import type { Candidate } from "./candidates";
import { NO_HOST } from "./derivationTree";
import type { ExtractedGrammar } from "./grammar";
import type { HostScorer } from "./searchSettings";
import type { AttachmentSite } from "./site";
import { MAX_STEPS } from "./steps";

/** A site in a candidate, with what is known of its weights. */
export interface WeightedSite {
  probabilities: AttachmentSite;
  /** Of its candidate's word. */
  position: number;
  stopWeight: number | undefined;
  /**
   * Where its row starts in the table, or NO_ROW. A row has a weight for each root label, then one for each candidate.
   */
  row: number;
}

const NO_ROW = -1;
const NOT_YET_KNOWN = 0;

/** One chart is filled at a time, so each takes over the last one's table. */
let reusableTable = new Float32Array(1 << 16);

export class OperationWeights {
  /** The number of different root labels among the candidates. */
  readonly rootCount: number;
  private readonly rowLength: number;
  /** For each candidate, by `previous` and step. */
  private readonly sites: Map<number, WeightedSite>[] = [];
  /** A weight is in double precision for whoever first asks for it, and in single precision from here. */
  private table = reusableTable;
  private tableEnd = 0;

  /** The grammar's log probabilities are multiplied by `scale`. */
  constructor(
    private readonly grammar: ExtractedGrammar,
    candidates: Candidate[],
    private readonly scale: number,
    private readonly hostScorer: HostScorer = () => 0,
  ) {
    this.rootCount = candidates.reduce((count, { rootIndex }) => Math.max(count, rootIndex + 1), 0);
    this.rowLength = this.rootCount + candidates.length;
  }

  siteOf(host: Candidate, stepIndex: number, previous: number): WeightedSite {
    this.sites[host.index] ??= new Map();
    const sites = this.sites[host.index];
    const key = previous * MAX_STEPS + stepIndex;
    let site = sites.get(key);
    if (!site) {
      const probabilities = this.grammar.site(host, host.compiled.steps[stepIndex], previous);
      site = { probabilities, position: host.position, stopWeight: undefined, row: NO_ROW };
      sites.set(key, site);
    }
    return site;
  }

  /** The part of `attachmentWeight` that needs no site. */
  hostWeight(dependent: Candidate, host: Candidate | WeightedSite): number {
    return this.hostScorer(dependent.position, host.position);
  }

  /** Of starting a derivation with this tree. */
  startWeight(candidate: Candidate): number {
    const probability = this.grammar.startSite().attachProbability(candidate);
    return this.scale * Math.log(probability) + this.hostScorer(candidate.position, NO_HOST);
  }

  /** Of STOP, or of NONE. */
  stopWeight(site: WeightedSite): number {
    site.stopWeight ??= this.scale * Math.log(site.probabilities.stopProbability());
    return site.stopWeight;
  }

  /** The cheap first part of `attachmentWeight`: the choice of the dependent's root label. */
  rootWeight(site: WeightedSite, dependent: Candidate): number {
    if (site.row === NO_ROW) this.addRow(site);
    const at = site.row + dependent.rootIndex;
    let weight = this.table[at];
    if (weight === NOT_YET_KNOWN) {
      weight = this.scale * Math.log(site.probabilities.rootProbability(dependent.compiled.root));
      this.table[at] = weight;
    }
    return weight;
  }

  /** Of substituting, adjoining or sister-adjoining the dependent at the site, given what `rootWeight` returned. */
  attachmentWeight(site: WeightedSite, dependent: Candidate, rootWeight: number): number {
    const at = site.row + this.rootCount + dependent.index;
    let weight = this.table[at];
    if (weight === NOT_YET_KNOWN) {
      // The root label is already paid for, so its probability is given as 1.
      weight = rootWeight + this.scale * Math.log(site.probabilities.attachProbability(dependent, 1));
      weight += this.hostWeight(dependent, site);
      this.table[at] = weight;
    }
    return weight;
  }

  private addRow(site: WeightedSite): void {
    site.row = this.tableEnd;
    this.tableEnd += this.rowLength;
    if (this.tableEnd > this.table.length) {
      this.table = enlarged(this.table, 2 * this.tableEnd);
      reusableTable = this.table;
    }
    this.table.fill(NOT_YET_KNOWN, site.row, this.tableEnd);
  }
}
