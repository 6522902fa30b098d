// Lists what the SDK's entry points export, from their source, so that types count too.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import typescript from "typescript";

const ENTRY_POINTS = {
  ".": "index.ts",
  "./generated": "generated/index.ts",
  "./generated/box-office": "generated/box-office/index.ts",
};

/** For each entry point under `root`, the names of its values and of its types. A class or an enum is both. */
export function readExports(root) {
  const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const options = { noLib: true, noResolve: true, types: [], module: typescript.ModuleKind.Preserve };
  const program = typescript.createProgram(
    files.map((file) => join(root, file)),
    options,
  );
  const checker = program.getTypeChecker();
  const { Alias, Type, Value } = typescript.SymbolFlags;
  const exportsOf = (file) => {
    const symbols = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(join(root, file))),
    );
    const flagsOf = (symbol) => (symbol.flags & Alias ? checker.getAliasedSymbol(symbol) : symbol).flags;
    const named = (kind) =>
      symbols
        .filter((symbol) => flagsOf(symbol) & kind)
        .map(({ name }) => name)
        .sort();
    const typeOnly = symbols.filter(isTypeOnly).map(({ name }) => name);
    return { values: named(Value).filter((name) => !typeOnly.includes(name)), types: named(Type) };
  };
  const present = Object.entries(ENTRY_POINTS).filter(([, file]) => existsSync(join(root, file)));
  return Object.fromEntries(present.map(([name, file]) => [name, exportsOf(file)]));
}

function isTypeOnly({ declarations }) {
  return declarations.some(typescript.isTypeOnlyImportOrExportDeclaration);
}
