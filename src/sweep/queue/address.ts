import { InputError } from "../../errors.js";

export interface Address {
  /** For the user: without the name and the password. */
  readonly shown: string;
  readonly options: {
    readonly host: string;
    readonly port: number;
    readonly db: number;
    readonly username?: string;
    readonly password?: string;
    readonly tls?: { readonly servername?: string };
  };
}

function parsed(text: string): Address | undefined {
  const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
  if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d*)?$/.test(pathname) || search || hash)
    return undefined;
  const host = hostname.replace(/^\[|\]$/g, "");
  const isNumeric = /^[\d.]+$|:/.test(host);
  return {
    shown: `${protocol}//${hostname}:${port || 6379}${pathname.replace(/\/$/, "")}`,
    options: {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || process.env.CALORIC_QUEUE_PASSWORD || undefined,
      ...(protocol === "rediss:" && { tls: isNumeric ? {} : { servername: host } }),
    },
  };
}

/** The text may hold a password anywhere, so a refusal does not repeat it. */
export function addressOf(text: string): Address {
  try {
    const address = parsed(text);
    if (address) return address;
  } catch {}
  throw new InputError(
    "--queue takes redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss://… for TLS",
    {
      position: {},
      hint: "In a password, write / as %2F, # as %23, ? as %3F and % as %25.",
    },
  );
}
