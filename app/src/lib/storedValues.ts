// Values in the browser's storage, which may hold bigints. Storage that is blocked reads as empty.
import { storageRefusal, tryStorage } from "./storage";

const PREFIX = "lastcall.";

export type StoredValues<Value> = {
  get: (name: string) => Value | undefined;
  /** Throws the cause if the browser refuses. */
  set: (name: string, value: Value) => void;
  /** Does nothing if the browser refuses, for a value that the app can do without. */
  trySet: (name: string, value: Value) => void;
  all: () => Value[];
};

export function storedValues<Value>(kind: string): StoredValues<Value> {
  const prefix = `${PREFIX}${kind}.`;
  const read = (key: string): Value | undefined =>
    tryStorage((storage) => JSON.parse(storage.getItem(key) ?? "null", revive) as Value | null) ?? undefined;
  const write = (name: string, value: Value): void =>
    localStorage.setItem(prefix + name, JSON.stringify(value, replace));
  return {
    get: (name) => read(prefix + name),
    set(name, value) {
      try {
        write(name, value);
      } catch (cause) {
        throw storageRefusal(cause);
      }
    },
    trySet: (name, value) => tryStorage(() => write(name, value)),
    all() {
      const keys = tryStorage((storage) => Object.keys(storage)) ?? [];
      return keys.flatMap((key) => (key.startsWith(prefix) ? (read(key) ?? []) : []));
    },
  };
}

function replace(_: string, value: unknown): unknown {
  return typeof value === "bigint" ? { bigint: String(value) } : value;
}

function revive(_: string, value: unknown): unknown {
  const isBigint = typeof value === "object" && value !== null && "bigint" in value;
  return isBigint ? BigInt(String(value.bigint)) : value;
}
