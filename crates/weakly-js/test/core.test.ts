// The core alone must serve its calls, since a bundler drops the other parts.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import type { FeatureCollection } from "geojson";
import { type MakeValidOptions, check, isValid, makeValid } from "weakly";

/** Read in another process: no call in this one offers a part, so one that strayed into a part would throw. */
function suite(name: string): FeatureCollection {
  const script = `const { features } = require("weakly").survey(fs.readFileSync("../../testdata/${name}.tsv"), { geometryColumn: "wkt" });
    JSON.stringify({ type: "FeatureCollection", features: features.map(({ geometry }) => ({ type: "Feature", geometry })) })`;
  return JSON.parse(execFileSync(process.execPath, ["--print", script], { encoding: "utf8", maxBuffer: 1 << 28 })) as FeatureCollection;
}

test("hard shapes and every option stay within the core", () => {
  const quiet = { onWarning: () => undefined, onError: () => undefined, onRecord: () => undefined };
  const choices: MakeValidOptions[] = [{ grid: "f32", fill: "winding" }, { snap: 0.4, keyholes: true }, { antimeridian: true, orient: "cw", multi: true }];
  for (const layer of ["deep", "floats", "make-valid"].map(suite)) {
    assert.deepEqual(check(layer, { maxCuts: 0 }), check(layer));
    assert.ok(isValid(makeValid(layer, quiet)).every(Boolean));
    for (const options of choices) assert.equal(makeValid(layer, { ...quiet, ...options }).features.length, layer.features.length);
  }
});
