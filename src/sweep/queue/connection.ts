import type { Redis } from "ioredis";
import { InputError } from "../../errors.js";
import type { Address } from "./address.js";

export const QUEUE = "caloric";
/** Milliseconds: for the first answer, and between tries once a connection is lost. */
const PATIENCE = 4000;
const RETRY = 500;

export interface Connection {
  readonly bullmq: typeof import("bullmq");
  readonly redis: Redis;
  /** The message of an error, fit to be shown. */
  explain(error: unknown): string;
}

async function loadPeers(): Promise<[typeof import("bullmq"), { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import("bullmq"), import("ioredis")]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    throw new InputError("--queue needs the packages bullmq and ioredis", {
      position: {},
      hint: "Install them beside caloric: npm install bullmq ioredis",
    });
  }
}

function refusal({ shown }: Address, cause: string): InputError {
  const [message, hint] = /WRONGPASS|NOAUTH|invalid password/i.test(cause)
    ? [
        `Redis at ${shown} ${/NOAUTH/.test(cause) ? "wants a password" : "refuses the password"}`,
        "Give it in CALORIC_QUEUE_PASSWORD, or as redis://:PASSWORD@HOST.",
      ]
    : [
        `cannot reach Redis at ${shown}: ${cause}`,
        "Check the address, and that redis-server runs and listens there.",
      ];
  return new InputError(message, { position: {}, hint });
}

/** The first connection must succeed at once. If it is lost later, commands wait until it is back. */
export async function connect(address: Address, say: (line: string) => void): Promise<Connection> {
  const [bullmq, { Redis }] = await loadPeers();
  const { password } = address.options;
  const explain = (error: unknown): string => {
    const { message, code } = error as NodeJS.ErrnoException;
    // A server may quote the command that it refuses.
    const text = (message || code || String(error)).replace(/, with args.*/s, "");
    return password ? text.replaceAll(password, "***") : text;
  };
  let connected = false;
  const redis = new Redis({
    ...address.options,
    maxRetriesPerRequest: null,
    keepAlive: 10_000,
    disconnectTimeout: 100,
    retryStrategy: () => (connected ? RETRY : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, PATIENCE, new Error(`no answer in ${PATIENCE / 1000} s`));
      redis.on("error", reject).once("end", () => reject(new Error("the connection was closed")));
      redis.once("ready", () => redis.ping().then(resolve, reject));
    });
  } catch (error) {
    redis.disconnect();
    throw refusal(address, explain(error));
  } finally {
    clearTimeout(timer);
  }
  connected = true;
  let last = "";
  const tell = (line: string): void => {
    if (line !== last) say(line);
    last = line;
  };
  redis
    .on(
      "reconnecting",
      () => last.startsWith("Redis at") || tell(`Lost Redis at ${address.shown}; waiting for it.`),
    )
    .on(
      "error",
      (error) => error.name === "ReplyError" && tell(`Redis at ${address.shown} says: ${explain(error)}`),
    )
    .on("ready", () => tell("Redis is back."));
  return { bullmq, redis, explain };
}
