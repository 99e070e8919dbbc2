// Results are the command's, bit for bit.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import type { FeatureCollection } from "geojson";
import { type Finding, explain, makeCoverage, makeValid, nudge, perturb, split, survey } from "weakly";

import { COMMAND } from "./shapes.ts";

const read = (path: string) => readFileSync(`../../testdata/${path}`);
const quiet = { onWarning: () => undefined, onError: () => undefined };

function command(words: string, input: string | Uint8Array): Buffer {
  const { stdout, error } = spawnSync(COMMAND, [...words.split(" "), "-q"], { input, maxBuffer: 1 << 30 });
  if (error) throw error;
  return stdout;
}

/** Every `step`th shape of a table in `testdata`, as WKT on lines. */
function suite(name: string, step: number): string {
  const [head = [], ...rows] = read(`${name}.tsv`).toString().trim().split("\n").map((line) => line.split("\t"));
  return rows.filter((_, index) => index % step === 0).map((row) => `${row[head.indexOf("wkt")] ?? ""}\n`).join("");
}

const text = suite("plane", 5) + suite("floats", 1) + suite("deep", 10) + suite("make-valid", 1) + suite("repair", 1);
const layer = { type: "FeatureCollection", features: survey(text).features.map(({ geometry }) => ({ type: "Feature", properties: {}, geometry })) } as FeatureCollection;
// JSON.stringify would lose the sign of a zero.
const json = JSON.stringify(layer, (_, value: unknown) => (Object.is(value, -0) ? "-0" : value)).replaceAll('"-0"', "-0.0");

const repairs: [string, (shape: string | FeatureCollection) => unknown][] = [
  ["make-valid", (shape) => makeValid(shape, quiet)],
  ["make-valid --grid 0.3 --fill even-odd --orient cw --multi", (shape) => makeValid(shape, { ...quiet, grid: 0.3, fill: "even-odd", orient: "cw", multi: true })],
  ["make-valid --snap 0.4 --keyholes", (shape) => makeValid(shape, { ...quiet, snap: 0.4, keyholes: true })],
  ["repair", (shape) => split(shape, quiet)],
  ["repair --method perturb", (shape) => perturb(shape, quiet)],
  ["repair --method nudge", (shape) => nudge(shape, quiet)],
];

for (const [words, repair] of repairs) {
  test(words, () => {
    const [ours, theirs] = [String(repair(text)).split("\n"), command(words, text).toString().split("\n")];
    assert.equal(ours.length, theirs.length);
    ours.forEach((line, index) => assert.equal(line, theirs[index], `line ${index}`));
    const { features } = JSON.parse(command(words, json).toString()) as FeatureCollection;
    (repair(layer) as FeatureCollection).features.forEach((feature, index) => assert.deepEqual(feature, features[index]));
  });
}

test("check", () => {
  const records = command("check --json --explain --witness --require valid", json).toString().trim().split("\n");
  const reports = explain(layer, { witness: true });
  assert.equal(reports.length, records.length);
  reports.forEach((report, index) => assert.deepEqual({ ...report, file: "-" }, { ...(JSON.parse(records[index] ?? "") as Finding), notes: report.notes }));
});

test("make-coverage", () => {
  const lots = read("recipes/lots.geojson").toString();
  assert.equal(makeCoverage(lots, { ...quiet, gap: 0.5 }), command("make-coverage --gap 0.5", lots).toString());
  const pile = suite("plane", 200);
  assert.equal(makeCoverage(pile, quiet), command("make-coverage", pile).toString());
});

test("each format of text", () => {
  const samples = ["csv", "geojson", "geojsonl", "hex", "json", "tsv", "wkb", "wkt", "xy"].map((extension) => `formats/shapes.${extension}`);
  for (const sample of [...samples, "recipes/annotations.json"]) {
    const bytes = read(sample);
    assert.deepEqual(Buffer.from(makeValid(bytes, quiet)), command("make-valid", bytes), sample);
  }
});
