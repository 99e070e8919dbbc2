// Makes `dist` from the compiled module, which `cargo xtask npm` names. Without one, it rebuilds only the JavaScript.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";

import { deflateAsync } from "@gfx/zopfli";
import { type BuildOptions, type Plugin, build } from "esbuild";

async function writeParts(path: string): Promise<void> {
  const compiled = readFileSync(path);
  const sources = [compiled, ...["build/parts.ts", "build/binary.ts", "package-lock.json"].map((name) => readFileSync(name))];
  const stamp = createHash("sha256").update(Buffer.concat(sources)).digest("hex");
  // Cutting takes most of a minute.
  if (existsSync(`dist/.${stamp}`)) return;
  const parts = (await import("./parts.ts")).cut(compiled);
  rmSync("dist", { recursive: true, force: true });
  for (const folder of ["dist/wasm", "dist/packed"]) mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of parts) {
    writeFileSync(`dist/wasm/${name}.wasm`, bytes);
    // Zopfli takes seconds, and gives 6% less than zlib does. A maximum of 0 lets it start any number of blocks.
    const deflated = Buffer.from(await deflateAsync(Buffer.from(bytes), { numiterations: 5, blocksplittingmax: 0 }));
    writeFileSync(`dist/packed/${name}.js`, `export default "${deflated.toString("base64")}";\n`);
  }
  writeFileSync(`dist/.${stamp}`, "");
}

/** The packed parts stay files of their own, which both entries for browsers share. */
const packed: Plugin = {
  name: "packed",
  setup(bundler) {
    bundler.onResolve({ filter: /^packed:/ }, ({ path }) => ({ path: `./${path.replace(":", "/")}.js`, external: true, sideEffects: false }));
  },
};
const fromFiles: Plugin = {
  name: "files",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/parts\.js$/ }, ({ resolveDir }) => ({ path: `${resolveDir}/parts.node.ts` }));
  },
};

const [, , compiled] = process.argv;
if (compiled) await writeParts(compiled);

const common: BuildOptions = { entryPoints: ["src/index.ts"], bundle: true, target: "es2022", logLevel: "warning" };
const banner = { js: `/*! Holds the inflate function of fflate.\n\n${readFileSync("node_modules/fflate/LICENSE", "utf8")}\n*/` };
const web: BuildOptions = { ...common, format: "esm", plugins: [packed], minifySyntax: true, banner };
await build({ ...web, outfile: "dist/weakly.js", define: { READS_TEXT: "true" } });
await build({ ...web, outfile: "dist/geojson.js", define: { READS_TEXT: "false" } });
await build({ ...common, outfile: "dist/node.cjs", format: "cjs", platform: "node", plugins: [fromFiles] });

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "src"], { stdio: "inherit" });
// Declared as CommonJS, the types serve `require` and `import` alike.
writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');

for (const name of readdirSync("dist/wasm")) {
  console.log(`${basename(name, ".wasm").padEnd(8)} ${String(gzipSync(readFileSync(`dist/wasm/${name}`)).length).padStart(7)} bytes gzipped`);
}
