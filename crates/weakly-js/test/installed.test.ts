// The tarball, installed outside the checkout, wherever it is meant to work.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";

import * as vite from "vite";

import { launch, serve } from "./browser.ts";
import { LOBES, LOBES_WKT, TIE_WKT, spike, tie } from "./shapes.ts";

const LIMIT = 350_000;
const folder = mkdtempSync(join(tmpdir(), "weakly-"));
after(() => rmSync(folder, { recursive: true }));
const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
const run = (program: string, ...words: string[]) => execFileSync(program, words, { cwd: folder, encoding: "utf8" }).trim();
write("package.json", "{}");
run("npm", "install", "--offline", "--no-audit", "--silent", `./${run("npm", "pack", "--silent", resolve("."))}`);
const [browser, site] = [await launch(), await serve(folder)];

/** It reaches every part of the module. */
const USE = `[weakly.makeValid(${JSON.stringify(TIE_WKT)}), weakly.check(weakly.nudge(${JSON.stringify(spike)})),
  weakly.checkCoverage(${JSON.stringify(tie)})[0].kind, weakly.explain(${JSON.stringify(tie)}).svg().slice(0, 4)].join()`;
const RESULT = `${LOBES_WKT},simple,invalid,<svg`;

/** A page that uses the package itself, and in a worker that is spoken to at once. */
function writeSite(specifier: string): void {
  write("worker.js", `import * as weakly from "${specifier}"; onmessage = () => postMessage(${USE});`);
  write("main.js", `import * as weakly from "${specifier}";
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => document.body.appendChild(document.createElement("output")).append(${USE}, "|", data);
    worker.postMessage(0);`);
  write("index.html", '<!doctype html><script type="module" src="./main.js"></script>');
}

async function outputAt(address: string): Promise<string | null> {
  const page = await browser.newPage();
  const failure = new Promise<never>((_, reject) => page.on("pageerror", reject));
  await page.goto(address);
  return Promise.race([page.locator("output:not(:empty)").textContent(), failure]);
}

test("in Node, import and require give one and the same package", () => {
  write("use.mjs", `import * as weakly from "weakly"; import { createRequire } from "node:module";
    console.log(${USE}, createRequire(import.meta.url)("weakly").WeaklyError === weakly.WeaklyError);`);
  write("use.cjs", `const weakly = require("weakly"); console.log(${USE});`);
  assert.equal(run(process.execPath, "use.mjs"), `${RESULT} true`);
  assert.equal(run(process.execPath, "use.cjs"), RESULT);
});

test("it has no dependencies, and its types serve import and require", () => {
  assert.deepEqual(readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith(".")), ["weakly"]);
  for (const name of ["use.mts", "use.cts"]) write(name, 'import { isValid } from "weakly"; export const valid: boolean = isValid("");');
  assert.equal(run(resolve("node_modules/.bin/tsc"), "--strict", "--noEmit", "--module", "node16", "--lib", "es2020", "use.mts", "use.cts"), "");
});

test("in a plain module script, and its worker", async () => {
  writeSite("./node_modules/weakly/dist/weakly.js");
  assert.equal(await outputAt(site), `${RESULT}|${RESULT}`);
});

test("in Vite, built or served, with no configuration", async () => {
  writeSite("weakly");
  await vite.build({ root: folder, base: "./", logLevel: "error" });
  assert.equal(await outputAt(`${site}dist/`), `${RESULT}|${RESULT}`);
  const server = await (await vite.createServer({ root: folder, logLevel: "error", server: { host: "127.0.0.1", port: 0 } })).listen();
  try {
    assert.equal(await outputAt(server.resolvedUrls?.local[0] ?? ""), `${RESULT}|${RESULT}`);
  } finally {
    await server.close();
  }
});

test("a bundle that checks and mends GeoJSON has the core alone, within the limit on size", async (context) => {
  write("main.js", `import { check, isValid, makeValid } from "weakly/geojson";
    const tie = ${JSON.stringify(tie)}, all = { grid: 0.5, snap: 0.1, keyholes: true, orient: "ccw", antimeridian: true, onRecord() {} };
    let refusal; try { makeValid(tie, { format: "none" }); } catch (error) { refusal = error.name; }
    document.body.innerHTML = "<output>" + JSON.stringify([check(tie), isValid(makeValid(tie, all)), makeValid(tie).coordinates, refusal]);`);
  write("index.html", '<!doctype html><script type="module" src="./main.js"></script>');
  await vite.build({ root: folder, base: "./", logLevel: "error" });
  assert.deepEqual(JSON.parse((await outputAt(`${site}dist/`)) ?? ""), ["not-weakly-simple", true, LOBES, "WeaklyError"]);
  const assets = join(folder, "dist/assets");
  const size = readdirSync(assets).reduce((sum, name) => sum + gzipSync(readFileSync(join(assets, name))).length, 0);
  context.diagnostic(`${size} bytes gzipped`);
  assert.ok(size <= LIMIT, `${size} bytes`);
});
