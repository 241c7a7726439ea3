// Downloads one file of a model from huggingface.co, or from `HF_ENDPOINT`. This is the only code that uses a network. It
// takes npm's agent, which heeds the same proxy variables as npm does.
import http, { type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import https from "node:https";
import { createHash } from "node:crypto";
import { createWriteStream, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { getAgent } from "@npmcli/agent";
import { Refusal } from "../../treebank/refusal";
import { isHubName, sha256Of, WEIGHTS } from "./store";

export interface HubFile {
  name: string;
  revision: string;
  file: string;
}

export interface Transfer {
  /** Of the weights, which are nearly all. The total is not always known. */
  progress(bytes: number, total?: number): void;
  signal?: AbortSignal;
  /** Set in VS Code, which gives every request an agent for its own proxy, and hangs on another agent for a local address. */
  hasAgent?: boolean;
}

/** What the hub says of a file, before it sends the request on to wherever the bytes are. */
interface Answer {
  response: IncomingMessage;
  commit?: string;
  /** The file's SHA-256 or, for a small one, its hash in git. Other servers give any text, or none. */
  tag: string;
}

const MOST_REDIRECTIONS = 8;
const LONGEST_SILENCE_MS = 60_000;
/** Several times those of the largest encoders of these types. */
const MOST_BYTES = { ofWeights: 10e9, ofSettings: 200e6 };

/** Writes the file into the folder, going on from what is there of it. Returns the commit that the revision stands for. */
export async function download(wanted: HubFile, folder: string, transfer: Transfer): Promise<string> {
  const { name, revision, file } = wanted;
  if (!isHubName(name) || !/^\w[\w./-]*$/.test(revision))
    throw new Refusal(
      isHubName(name)
        ? `${revision} is no revision.`
        : `${name} is not a folder, nor a name such as FacebookAI/roberta-base.`,
    );
  const path = join(folder, file);
  const versionPath = `${path}.version`;
  const hasPart = file === WEIGHTS && existsSync(path) && existsSync(versionPath);
  // The last byte is asked for again, since a range that starts at the end of a whole file is refused.
  const offset = hasPart ? Math.max(0, statSync(path).size - 1) : 0;
  const { response, commit = revision, tag } = await ask(wanted, offset, transfer);
  const { start, total } = rangeOf(response);
  const version = `${commit} ${tag} ${total}`;
  const isOtherFile = offset > 0 && start !== 0 && (start !== offset || readFileSync(versionPath, "utf8") !== version);
  if (isOtherFile) {
    response.destroy();
    rmSync(path);
    return download(wanted, folder, transfer);
  }
  mkdirSync(folder, { recursive: true });
  if (start === 0) writeFileSync(path, "");
  writeFileSync(versionPath, version);

  let size = start;
  const counted = async function* (): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of response as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size > (file === WEIGHTS ? MOST_BYTES.ofWeights : MOST_BYTES.ofSettings)) break;
        if (file === WEIGHTS) transfer.progress(size, total);
        yield chunk;
      }
    } catch {
      // What has arrived is still to be written.
    }
  };
  await pipeline(counted, createWriteStream(path, { flags: "r+", start, flush: true }));
  if (!response.complete || size !== (total ?? size))
    throw new Refusal(
      `The download of ${name} stopped after ${Math.round(size / 1e6)} MB. Try again, and it goes on from there.`,
    );
  if (!(await hasHash(path, tag, commit))) {
    rmSync(path);
    throw new Refusal(`The ${file} of ${name} was altered on the way: its hash is not the hub's. It has been deleted.`);
  }
  return commit;
}

async function ask({ name, revision, file }: HubFile, offset: number, transfer: Transfer): Promise<Answer> {
  const endpoint = (process.env.HF_ENDPOINT || "https://huggingface.co").replace(/\/+$/, "");
  const failure = (cause: string): Refusal =>
    new Refusal(`Cannot download ${name} from ${URL.parse(endpoint)?.host}: ${cause}.`);
  let url = URL.parse(`${endpoint}/${name}/resolve/${encodeURIComponent(revision)}/${file}`);
  if (!url) throw new Refusal("HF_ENDPOINT is not an address such as https://huggingface.co.");
  let ofHub: IncomingHttpHeaders | undefined;
  for (let redirections = 0; url && redirections <= MOST_REDIRECTIONS; redirections++) {
    const response: IncomingMessage = await get(url, offset, transfer).catch((error: NodeJS.ErrnoException) => {
      throw failure(`${error.message || error.code}. Check the network, and HTTPS_PROXY if you need a proxy`);
    });
    const { statusCode = 0, headers } = response;
    const isRedirected = statusCode >= 300 && statusCode < 400 && headers.location !== undefined;
    if (!ofHub?.["x-repo-commit"] && (!ofHub || url.href.startsWith(endpoint)))
      ofHub = { ...headers, ...(isRedirected && { etag: "" }) };
    if ([200, 206].includes(statusCode) || (statusCode === 416 && offset > 0)) {
      const tag = String(ofHub?.["x-linked-etag"] ?? ofHub?.etag ?? "").replace(/^W\/|"/g, "");
      return { response, commit: ofHub?.["x-repo-commit"]?.toString(), tag };
    }
    response.destroy();
    if ([401, 403, 404].includes(statusCode))
      throw failure(
        `it has no public model of that name and revision with a ${file} (status ${statusCode}). Check the spelling`,
      );
    if (!isRedirected) throw failure(`it answers with status ${statusCode}. Try again later`);
    url = URL.parse(headers.location ?? "", url.href);
  }
  throw failure("its redirections lead nowhere");
}

function get(url: URL, offset: number, { signal, hasAgent }: Transfer): Promise<IncomingMessage> {
  const { npm_config_https_proxy: httpsProxy, npm_config_proxy: proxy, npm_config_noproxy: noProxy } = process.env;
  const headers = {
    "user-agent": "pltig",
    "accept-encoding": "identity",
    ...(offset > 0 && { range: `bytes=${offset}-` }),
  };
  return new Promise((resolve, reject) => {
    const agent = hasAgent ? undefined : getAgent(url, { proxy: httpsProxy || proxy, noProxy });
    const request = (url.protocol === "http:" ? http : https).get(url, { agent, headers, signal }, resolve);
    request.setTimeout(LONGEST_SILENCE_MS, () => request.destroy(new Error("it does not answer")));
    request.on("error", reject);
    // A request that has no socket yet reports nothing.
    signal?.addEventListener("abort", () => reject(new Error("cancelled")));
  });
}

/** A server may send the whole file though a part was asked for. One that refuses the range has no start. */
function rangeOf({ statusCode, headers }: IncomingMessage): { start: number; total?: number } {
  if (statusCode === 200) return { start: 0, total: Number(headers["content-length"]) || undefined };
  const [, start, total] = /^bytes (\d+)-\d+\/(\d+|\*)$/.exec(headers["content-range"] ?? "") ?? [];
  return { start: Number(start), total: Number(total) || undefined };
}

/** True where the tag is no hash. */
async function hasHash(path: string, tag: string, commit: string): Promise<boolean> {
  if (/^[0-9a-f]{64}$/.test(tag)) return tag === (await sha256Of(path));
  if (path.endsWith(WEIGHTS) || ![tag, commit].every((hash) => /^[0-9a-f]{40}$/.test(hash))) return true;
  const content = readFileSync(path);
  return tag === createHash("sha1").update(`blob ${content.length}\0`).update(content).digest("hex");
}
