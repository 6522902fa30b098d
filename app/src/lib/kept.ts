// Values in the browser's storage, which may hold bigints. A write that the browser refuses throws.
const PREFIX = "lastcall.";

export type Shelf<Value> = {
  get: (name: string) => Value | undefined;
  set: (name: string, value: Value) => void;
  all: () => Value[];
};

export function shelf<Value>(kind: string): Shelf<Value> {
  const prefix = `${PREFIX}${kind}.`;
  const read = (key: string): Value | undefined => {
    try {
      return (JSON.parse(localStorage.getItem(key) ?? "null", revive) as Value | null) ?? undefined;
    } catch {
      return undefined;
    }
  };
  return {
    get: (name) => read(prefix + name),
    set: (name, value) => localStorage.setItem(prefix + name, JSON.stringify(value, replace)),
    all: () => Object.keys(localStorage).flatMap((key) => (key.startsWith(prefix) ? (read(key) ?? []) : [])),
  };
}

function replace(_: string, value: unknown): unknown {
  return typeof value === "bigint" ? { bigint: String(value) } : value;
}

function revive(_: string, value: unknown): unknown {
  const isBigint = typeof value === "object" && value !== null && "bigint" in value;
  return isBigint ? BigInt(String(value.bigint)) : value;
}
