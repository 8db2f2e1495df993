import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "../errors.js";

/** A message that changes with time. */
export interface Feed {
  /** Calls the listener now and after each change, with one line of text. Gives the way to stop that. */
  subscribe(listener: (message: string) => void): () => void;
}

export interface Served {
  readonly url: string;
  close(): Promise<void>;
}

const ADDRESS = "127.0.0.1";

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

const REASONS: Record<string, string> = { EADDRINUSE: "it is in use", EACCES: "permission is denied" };

/** Whether a request is the page's own or the user's. Another site may only link to the page. */
function isWelcome({ headers, socket }: IncomingMessage, path: string): boolean {
  const host = headers.host?.toLowerCase();
  const hosts = [ADDRESS, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!host || !hosts.includes(host)) return false;
  if (headers.origin !== undefined && headers.origin !== `http://${host}`) return false;
  const site = headers["sec-fetch-site"];
  if (site === undefined || site === "same-origin" || site === "none") return true;
  return path === "/" && headers["sec-fetch-mode"] === "navigate" && headers["sec-fetch-dest"] === "document";
}

function answer(request: IncomingMessage, response: ServerResponse, page: string, feed?: Feed): void {
  const begin = (status: number, type: string, more = {}): ServerResponse =>
    response.writeHead(status, { ...HEADERS, "Content-Type": `${type}; charset=utf-8`, ...more });
  const [path] = (request.url ?? "").split("?");
  if (!isWelcome(request, path)) begin(403, "text/plain").end("Forbidden\n");
  else if (request.method !== "GET" && request.method !== "HEAD")
    begin(405, "text/plain", { Allow: "GET, HEAD" }).end("Method not allowed\n");
  else if (path === "/") begin(200, "text/html", { "Content-Length": Buffer.byteLength(page) }).end(page);
  else if (path === "/favicon.ico") response.writeHead(204, HEADERS).end();
  else if (path === "/events" && feed) {
    begin(200, "text/event-stream");
    if (request.method === "HEAD") response.end();
    else {
      const stop = feed.subscribe((message) => response.write(`data: ${message}\n\n`));
      response.on("close", stop);
    }
  } else begin(404, "text/plain").end("Not found\n");
}

/** Serves a page at / and a feed at /events, to this computer only. Port 0 is any free one. */
export async function serve(page: string, feed?: Feed, port = 0): Promise<Served> {
  const server = createServer((request, response) => answer(request, response, page, feed));
  await new Promise<void>((resolve, reject) => {
    server.once("error", ({ code = "", message }: NodeJS.ErrnoException) =>
      reject(
        new InputError(`cannot listen on port ${port}: ${REASONS[code] ?? message}`, {
          hint: port ? "Give another port, or leave --port out to get a free one." : undefined,
        }),
      ),
    );
    server.listen(port, ADDRESS, resolve);
  });
  return {
    url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
