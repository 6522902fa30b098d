// A node's or a server's URL. All of it but the host may be a secret, so nothing else is ever shown.
import { LastcallError } from "../errors.js";

export type Endpoint = {
  href: string;
  /** With its port. */
  host: string;
  /** Carry the URL's user and password, if it has any. */
  headers: Record<string, string>;
  /** Takes the secret parts out of someone else's words. */
  redact: (text: string) => string;
};

const SCHEMES = { url: ["http", "https"], websocketUrl: ["ws", "wss"], serverUrl: ["http", "https"] };

export function readEndpoint(option: keyof typeof SCHEMES, text: string): Endpoint {
  const schemes = SCHEMES[option];
  const url = parse(text.trim());
  if (!url?.host || !schemes.includes(url.protocol.slice(0, -1))) {
    const found = url?.host ? `is a ${url.protocol}// address of ${url.host}` : "is not a URL";
    const wanted = schemes.map((scheme) => `${scheme}://`).join(" or ");
    const subject = option === "serverUrl" ? option : `node's ${option}`;
    throw new LastcallError("InvalidSetting", `The ${subject} ${found}. Give one that begins ${wanted}`);
  }
  const token = url.username || url.password ? btoa(toBytes(`${url.username}:${url.password}`)) : "";
  return {
    href: url.href,
    host: url.host,
    headers: token ? { authorization: `Basic ${token}` } : {},
    redact: redactorOf(url, token),
  };
}

/** `endpoint` with a WebSocket scheme and, if it names a port, the next port. */
export function websocketUrlOf(endpoint: Endpoint): string {
  const url = new URL(endpoint.href);
  if (url.port) url.port = String(Number(url.port) + 1);
  url.protocol = url.protocol === "https:" ? "wss:" : "ws:";
  url.hash = "";
  return url.href;
}

/** `fetch` refuses a URL that has them. */
export function withoutCredentials(endpoint: Endpoint): string {
  return Object.assign(new URL(endpoint.href), { username: "", password: "" }).href;
}

export function isPublic({ href }: Endpoint): boolean {
  return new URL(href).hostname.endsWith(".solana.com");
}

/** A page may give a path on its own site. The parser's error would quote the text. */
function parse(text: string): URL | null {
  try {
    return text.startsWith("/") ? new URL(text, location.href) : new URL(text);
  } catch {
    return null;
  }
}

/** One character for each byte. A `%` that begins no escape stands for itself. */
function toBytes(escaped: string): string {
  return escaped.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function toText(escaped: string): string {
  return new TextDecoder().decode(Uint8Array.from(toBytes(escaped), (byte) => byte.charCodeAt(0)));
}

function redactorOf(url: URL, token: string): Endpoint["redact"] {
  const queried = url.search.split(/[?&]/).map((pair) => pair.slice(pair.indexOf("=") + 1));
  const secrets = [url.username, url.password, ...url.pathname.split("/"), ...queried]
    .flatMap((part) => [part, toText(part)])
    .concat(token)
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map((secret) => secret.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  const anyUrl = /\b(?:http|ws)s?:\/\/\S+/g;
  const anySecret =
    secrets.length > 0 && new RegExp(`(?<![a-z\\d])(?:${secrets.join("|")})(?![a-z\\d])`, "gi");
  return (text) => {
    // A provider's link to its own plans or status is worth keeping.
    const shortened = text.replace(anyUrl, (found) => (found.includes(url.hostname) ? url.host : found));
    return anySecret ? shortened.replace(anySecret, "…") : shortened;
  };
}
