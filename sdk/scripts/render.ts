// Turns an IDL into TypeScript with Codama.
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, posix, relative } from "node:path";
import { type AnchorIdl, rootNodeFromAnchor } from "@codama/nodes-from-anchor";
import { renderVisitor } from "@codama/renderers-js";
import { createFromRoot, deleteNodesVisitor } from "codama";

type IdlAccount = { name: string; accounts?: IdlAccount[]; address?: string; pda?: unknown };
type IdlField = { type: { defined?: { name: string } } };

/** Codama spreads a struct into a builder's input only while one instruction uses it, as these were released. */
const SPREAD_TYPES = ["Terms", "OrderRequest"];

const ARGUMENT_TYPES =
  /^types\/(\w+(Request|Kind)|assets|side|orderRef|newOrder|orderUpdate|spotBounds|terms|saleTerms|cash|lots|price|tokens|exponent)\.ts$/;

/** Codama's enums number them in order, so each addition goes last and released numbers stay. */
const ADDED_INSTRUCTIONS = [
  "clear_lapsed",
  "create_invited_market",
  "invite",
  "place_order_to_auction",
  "put_out_order",
  "request_exit_within",
  "set_floor_within",
  "vote_within",
  "update_orders",
  ...["open_entrance", "extend_entrance", "redeem", "add_seats", "replace_pass_key"],
  ...["appoint_door", "revoke_door", "admit", "record_admission"],
  ...["close_pass", "close_door", "close_entrance"],
  ...["record_handover", "restore_seats", "crank_up_to", "reprice_up_to"],
];
const ADDED_ACCOUNTS = ["Entrance", "Pass", "Door"];

/** The parts of an Anchor IDL that this file touches. */
export type Idl = {
  accounts: { name: string }[];
  instructions: { name: string; accounts: IdlAccount[]; args: IdlField[] }[];
  types: { name: string; type: { alias?: unknown; fields?: IdlField[] } }[];
  constants: { name: string; docs?: string[]; type: string; value: string }[];
  events: { name: string; discriminator: number[] }[];
  errors: { code: number; name: string; msg: string }[];
};

export async function readTree(folder: string): Promise<Map<string, string>> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  const read = async (path: string): Promise<[string, string]> => [
    relative(folder, path),
    await readFile(path, "utf8"),
  ];
  return new Map(await Promise.all(paths.map(read)));
}

/** `place` is the client's folder within `root`, which stands for src/generated. */
export async function render(idl: Idl, root: string, place: string): Promise<void> {
  const folder = join(root, place);
  const codama = createFromRoot(rootNodeFromAnchor(adapt(idl) as AnchorIdl));
  // Its error messages are left out of production builds, so catalogue.ts carries them instead.
  codama.update(deleteNodesVisitor(["[errorNode]"]));
  await codama.accept(
    renderVisitor(folder, { generatedFolder: ".", syncPackageJson: false, kitImportStrategy: "rootOnly" }),
  );
  await writeFile(join(folder, "catalogue.ts"), catalogue(idl));
  const files = await readTree(folder);
  for (const [file, source] of files) {
    await writeFile(
      join(folder, file),
      withStrictEncoders(place, file, withFileNames(amend(file, source), file, files)),
    );
  }
}

function adapt(idl: Idl): unknown {
  const spread = (argument: IdlField): IdlField[] =>
    idl.types.find(({ name }) => name === argument.type.defined?.name && SPREAD_TYPES.includes(name))?.type
      .fields ?? [argument];
  return {
    ...idl,
    // Codama renders no events. Unlisted, they are rendered as plain types.
    events: [],
    accounts: [...idl.accounts].sort(byAddition(ADDED_ACCOUNTS)),
    types: idl.types.map((type) => (type.type.alias ? { ...type, type: type.type.alias } : type)),
    instructions: idl.instructions
      .map((item) => ({
        ...item,
        accounts: numberRepeats(flatten(item.accounts)),
        args: item.args.flatMap(spread),
      }))
      .sort(byAddition(ADDED_INSTRUCTIONS)),
  };
}

function byAddition(added: string[]): (a: { name: string }, b: { name: string }) => number {
  return (a, b) => added.indexOf(a.name) - added.indexOf(b.name);
}

/**
 * Flat, an account has one name everywhere (not `venueMarket` and `positionMarket`). Default addresses go,
 * because Codama would derive them from the IDL's program address whichever the caller passes. So does the
 * exchange's own, which each operator chooses.
 */
function flatten(accounts: IdlAccount[]): IdlAccount[] {
  return accounts.flatMap((item) => {
    const address = item.name === "exchange" ? undefined : item.address;
    return item.accounts ? flatten(item.accounts) : [{ ...item, address, pda: undefined }];
  });
}

/** `open_sale` takes the system program twice. */
function numberRepeats(accounts: IdlAccount[]): IdlAccount[] {
  return accounts.map((item, index) => {
    const earlier = accounts.slice(0, index).filter(({ name }) => name === item.name).length;
    return earlier > 0 ? { ...item, name: `${item.name}_${earlier + 1}` } : item;
  });
}

function amend(file: string, source: string): string {
  if (file === "index.ts") return `${source}export * from "./catalogue";\n`;
  // Codama's Kit plugin is tied to the IDL's program address, and to an older Kit.
  return source.replace(/\nexport type (Lastcall|BoxOffice)Plugin =.*/s, "");
}

/** Whatever an instruction's arguments pass through refuses a value of the wrong type. */
function withStrictEncoders(place: string, file: string, source: string): string {
  const isArgument = file.startsWith("instructions/") || ARGUMENT_TYPES.test(file);
  const encoders = posix.relative(posix.join("generated", place, file, ".."), "input/encoders.js");
  return isArgument ? source.replace('from "@solana/kit"', `from "${encoders}"`) : source;
}

/** Node's ES modules need whole file names in imports, which Codama leaves out. */
function withFileNames(source: string, file: string, files: Map<string, string>): string {
  return source.replace(/from "(\.[^"]*)"/g, (_, path: string) => {
    const isFile = files.has(join(file, "..", `${path}.ts`));
    return `from "${path.replace(/\/$/, "")}${isFile ? "" : "/index"}.js"`;
  });
}

/** The parts of the IDL that Codama does not give us: constants, events and error messages. */
function catalogue({ constants, events, errors }: Idl): string {
  // An IDL has no mark for a deprecated item, so its doc comment begins with that word.
  const comment = (docs: string[]): string =>
    docs.length > 0 ? `/** ${docs.join(" ").replace(/^Deprecated:/, "@deprecated")} */\n` : "";
  const constant = ({ name, docs = [], type, value }: Idl["constants"][number]): string =>
    `${comment(docs)}export const ${name} = ${type === "bytes" ? `new Uint8Array(${value})` : value};`;
  const event = ({ name, discriminator }: Idl["events"][number]): string =>
    `  ${name}: { discriminator: new Uint8Array([${discriminator.join(", ")}]), getDecoder: types.get${name}Decoder },`;
  const refusal = ({ code, name, msg }: Idl["errors"][number]): string =>
    `  ${code}: { name: "${name}", message: ${JSON.stringify(msg)} },`;
  return `// Generated from the IDL by sdk/scripts/generate.ts. Do not edit.

import * as types from "./types";

${constants.map(constant).join("\n")}

export const EVENTS = {
${events.map(event).join("\n")}
};

export const REFUSALS = {
${errors.map(refusal).join("\n")}
} as const;
`;
}
