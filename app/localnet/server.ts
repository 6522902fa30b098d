// Starts a server that follows a localnet.
import { once } from "node:events";
import { rmSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { type Localnet, run } from "./localnet.ts";

export type Server = {
  url: string;
  stop: () => Promise<void>;
  /** Ends the server as `kill -9` does. */
  kill: () => Promise<void>;
};

export type ServerOptions = {
  /** A SQLite file or a PostgreSQL URL. By default it is a temporary file, which no later localnet can inherit. */
  database?: string;
  /** By default any free port. */
  port?: number;
  /** The folder of a built app, to serve too. */
  app?: string;
  /** More of the server's arguments. */
  args?: string[];
};

const INTERVAL = "250ms";
/** A server that is still catching up after this many milliseconds is left to it, and clients use the node. */
const PATIENCE = 30_000;

/** Runs `./run server` until it is stopped or this process ends, and waits for it to catch up. */
export async function startServer(net: Localnet, options: ServerOptions = {}): Promise<Server> {
  const folder = await mkdtemp(join(tmpdir(), "lastcall-server-"));
  const { database = join(folder, "server.sqlite"), port = 0, app, args = [] } = options;
  const child = run(
    [
      ...["server", "--url", net.url, "--program-id", net.program_id, "--box-office-id", net.box_office_id],
      ...["--database", database, "--listen", `127.0.0.1:${port}`, "--interval", INTERVAL],
      ...(app === undefined ? [] : ["--app", app]),
      ...args,
    ],
    ["ignore", "pipe", "pipe"],
  );
  function remove(): void {
    process.off("exit", remove);
    rmSync(folder, { recursive: true, force: true });
  }
  process.once("exit", remove);
  const ended = once(child, "close").finally(remove);
  const { stdout, stderr } = child;
  if (!stdout || !stderr) throw new Error("The server has no output to read");
  createInterface(stderr).on("line", (line) => {
    if (!line.includes(" INFO ")) console.error(line);
  });

  const [line] = (await Promise.race([once(createInterface(stdout), "line"), ended])) as unknown[];
  const url = /http:\S+/.exec(String(line))?.[0];
  const deadline = Date.now() + PATIENCE;
  while (url && child.exitCode === null && Date.now() < deadline && !(await isHealthy(url))) await sleep(50);
  if (!url || child.exitCode !== null) throw new Error("The server did not start; its own message is above");

  async function end(signal: NodeJS.Signals): Promise<void> {
    child.kill(signal);
    await ended;
  }
  return { url, stop: () => end("SIGTERM"), kill: () => end("SIGKILL") };
}

function isHealthy(url: string): Promise<boolean> {
  return fetch(`${url}/health`).then(
    ({ ok }) => ok,
    () => false,
  );
}
