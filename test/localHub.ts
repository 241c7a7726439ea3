// A server on this machine that answers as Hugging Face's hub does, also as a proxy for any host, and can misbehave.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";

export const COMMIT = "c0ffee".padEnd(40, "0");

const servers = [];

export function closeHubs() {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
}

/**
 * `models` has each name's files. `fault` befalls the weights: they are "altered", or half are sent and the connection is
 * "cut" or "held". `requests` lists the files that were asked for, with any range.
 */
export async function startHub(models) {
  const hub = { url: "", fault: "", requests: [], hosts: new Set() };
  const server = createServer(({ url, headers }, response) => {
    const { pathname } = new URL(url, hub.url);
    const [, isStored, name, file] = /^(\/stored)?\/(.+)\/resolve\/[^/]+\/([^/]+)$/.exec(pathname) ?? [];
    hub.hosts.add(headers.host);
    if (!isStored) hub.requests.push([file, headers.range].join(" ").trim());
    if (!models[name]?.[file]) return response.writeHead(404).end();
    const content = Buffer.from(models[name][file]);
    if (file !== "model.safetensors") return response.writeHead(200, { "x-repo-commit": COMMIT }).end(content);
    const tag = `"${createHash("sha256").update(content).digest("hex")}"`;
    const redirection = { location: `${hub.url}/stored${pathname}`, "x-repo-commit": COMMIT, "x-linked-etag": tag };
    if (!isStored) return response.writeHead(302, redirection).end();

    if (hub.fault === "altered") content[content.length - 1] ^= 1;
    const start = Number(/\d+/.exec(headers.range ?? "0")[0]);
    const range = headers.range && { "content-range": `bytes ${start}-${content.length - 1}/${content.length}` };
    response.writeHead(range ? 206 : 200, { "content-length": content.length - start, ...range });
    if (!["cut", "held"].includes(hub.fault)) return response.end(content.subarray(start));
    return response.write(
      content.subarray(start, content.length / 2),
      () => hub.fault === "cut" && response.socket.end(),
    );
  });
  server.on("connect", (_, socket) => {
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    server.emit("connection", socket);
  });
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  hub.url = `http://127.0.0.1:${server.address().port}`;
  return hub;
}
