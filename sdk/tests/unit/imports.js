// Reads which files of a source folder import which. Type-only imports, re-exports and `import()` all count.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import typescript from "typescript";

/** The path of each TypeScript file under `root`, with the paths that it imports. Packages are left out. */
export function readImports(root) {
  const files = readdirSync(root, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const resolve = (file, name) => {
    const path = join(dirname(file), name.replace(/\.js$|\?.*/, ""));
    const found = [`${path}.ts`, `${path}.tsx`, join(path, "index.ts"), path].find((it) =>
      existsSync(join(root, it)),
    );
    if (!found) throw new Error(`${file} imports ${name}, which does not exist`);
    return found;
  };
  const importsOf = (file) =>
    typescript
      .preProcessFile(readFileSync(join(root, file), "utf8"))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => resolve(file, fileName));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

/** A sentence for each file that is in no layer, and each import from a higher one. `layers` go lowest first. */
export function findBreaches(imports, layers) {
  const layerOf = (file) => layers.findIndex((layer) => layer.includes(file.split(sep)[0].split(".")[0]));
  return [...imports].flatMap(([file, imported]) =>
    layerOf(file) < 0
      ? [`${file} is in no layer`]
      : imported.filter((other) => layerOf(other) > layerOf(file)).map((other) => `${file} imports ${other}`),
  );
}

/** A path of imports for each way back to a file from itself. */
export function findCircles(imports) {
  const [circles, done] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) {
      for (const other of imports.get(file) ?? []) visit(other, [...path, file]);
      done.add(file);
    }
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}
