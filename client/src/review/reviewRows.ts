// The rows of the Review view, kept true to the files. Only what is listed is stored: flags by their names, or the two
// files that are compared. The rows are asked for again after each change, and after a reload.
import pLimit from "p-limit";
import { EventEmitter, type Memento, type Uri } from "vscode";
import type { Finding, FlagRow, ListedFlag, Location, OfferId, Review } from "../../../server/src/lsp/messages";
import type { Server } from "../server/server";

type Listing = Review | { uris: [string, string] };

export interface Row extends Finding {
  /** Stays the same through edits. */
  id: string;
  text: string;
  flag?: FlagRow & ListedFlag;
  /** The same place in the other annotator's file. */
  otherPlace?: OfferId;
}

const STORED = "review";
const DELAY_AFTER_CHANGE_MS = 250;

export class ReviewRows {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  /** The kin of the annotator's corrections, and then what is listed. */
  all: Row[] = [];
  kin: Row[] = [];
  /** In the order of their doubt, or of their files. */
  private listed: Row[] = [];
  /** Absent until something has been listed, and its rows have come. */
  summary?: string;
  private byId = new Map<string, Row>();
  private listing?: Listing;
  private readonly rowsByFile = new Map<string, Row[]>();
  /** The files whose rows are to be asked for. */
  private readonly due = new Set<string>();
  private timer?: NodeJS.Timeout;
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly server: Server,
    private readonly memory: Memento,
  ) {
    this.listing = memory.get(STORED);
  }

  get hasListing(): boolean {
    return this.listing !== undefined;
  }

  /** The same row with its latest offers, if it still says the same. */
  latest(row: Row): Row {
    const latest = this.byId.get(row.id);
    return latest?.text === row.text ? latest : row;
  }

  async start(listing: Listing): Promise<void> {
    this.listing = listing;
    this.rowsByFile.clear();
    await this.memory.update(STORED, listing);
    await this.refresh();
  }

  /** Without a file, for all of them. It starts no server: the rows wait until one runs, or they are looked at. */
  refreshSoon(uri?: string): void {
    this.markDue(uri);
    if (this.server.state.name !== "running") return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.askForDue().catch(() => undefined), DELAY_AFTER_CHANGE_MS);
  }

  refresh(uri?: string): Promise<void> {
    this.markDue(uri);
    return this.askForDue();
  }

  async followRenames(renames: readonly { oldUri: Uri; newUri: Uri }[]): Promise<void> {
    const renamed = (uri: string): string => {
      const rename = renames.find(({ oldUri }) => `${uri}/`.startsWith(`${oldUri.toString()}/`));
      return rename ? rename.newUri.toString() + uri.slice(rename.oldUri.toString().length) : uri;
    };
    const { listing } = this;
    if (!listing || filesOf(listing).every((uri) => renamed(uri) === uri)) return;
    if ("uris" in listing) await this.start({ uris: [renamed(listing.uris[0]), renamed(listing.uris[1])] });
    else await this.start({ ...listing, flags: listing.flags.map((flag) => ({ ...flag, uri: renamed(flag.uri) })) });
  }

  private markDue(uri?: string): void {
    const files = this.listing ? filesOf(this.listing).filter((file) => uri === undefined || file === uri) : [];
    for (const file of files) this.due.add(file);
  }

  /** One round at a time, so that older rows never replace newer ones. */
  private askForDue(): Promise<void> {
    return this.inTurn(async () => {
      const { listing } = this;
      const files = [...this.due];
      this.due.clear();
      if (listing && (files.length > 0 || filesOf(listing).length === 0))
        await ("uris" in listing ? this.askForDifferences(listing.uris) : this.askForFlags(listing, files));
      const idOf = numbering();
      this.kin = (await this.server.request("pltig/kinRows", {})).map((row) => rowOf(row, { isHint: false }, idOf));
      this.all = [...this.kin, ...this.listed];
      this.byId = new Map(this.all.map((row) => [row.id, row]));
      this.changed.fire();
    });
  }

  private async askForFlags({ flags, summary }: Review, files: string[]): Promise<void> {
    for (const uri of files) {
      const listed = new Map(flags.filter((flag) => flag.uri === uri).map((flag) => [flag.key, flag]));
      const rows = await this.server.request("pltig/flagRows", { uri, keys: [...listed.keys()] });
      const idOf = numbering();
      this.rowsByFile.set(
        uri,
        rows.map((row) => rowOf(row, listed.get(row.key) as ListedFlag, idOf)),
      );
    }
    const ranks = new Map(flags.map(({ uri, key }, rank) => [`${uri} ${key}`, rank]));
    const rankOf = ({ uri, flag }: Row): number => ranks.get(`${uri} ${flag?.key}`) ?? -1;
    const rows = [...this.rowsByFile.values()].flat().filter((row) => rankOf(row) >= 0);
    this.listed = rows.sort((a, b) => rankOf(a) - rankOf(b));
    let outcome = "The most doubtful come first.";
    if (rows.length === 0) outcome = flags.length === 0 ? "The model flags nothing there." : "No flag is left.";
    this.summary = `${summary} ${outcome}`;
  }

  private async askForDifferences(uris: [string, string]): Promise<void> {
    const { summary, rows } = await this.server
      .request("pltig/agreement", { uris })
      .catch(({ message }: Error) => ({ summary: message, rows: [] }));
    const idOf = numbering();
    this.listed = rows.map((row) => ({ ...row, id: idOf(row.text) }));
    this.summary = summary;
  }
}

function rowOf(
  { range, ...row }: FlagRow & Location,
  listed: Pick<ListedFlag, "isHint">,
  idOf: (name: string) => string,
): Row {
  const { uri, key, keep, message } = row;
  const text = message.replace(/^The model /, "");
  return { id: idOf(`${uri} ${key}`), uri, range, place: keep, text, flag: { ...row, ...listed } };
}

function filesOf(listing: Listing): string[] {
  return "uris" in listing ? listing.uris : [...new Set(listing.flags.map(({ uri }) => uri))];
}

/** Returns a function that tells equal names apart by their order. */
function numbering(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return `${name} ${counts.get(name)}`;
  };
}
