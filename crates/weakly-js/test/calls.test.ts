// Each call, on each kind of input.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  type Action, WeaklyError, check, checkCoverage, explain, isValid, lint, makeCoverage, makeValid, nudge, perturb, split, survey,
} from "weakly";

import { LOBES, LOBES_WKT, TIE, TIE_WKT, box, collection, feature, frozen, polygon, spike, tie } from "./shapes.ts";

test("a collection gets an array, and all else one value", () => {
  const layer = collection(box(0), spike, tie, null);
  assert.deepEqual(check(layer), ["simple", "weakly-simple", "not-weakly-simple", "empty"]);
  assert.deepEqual(isValid(layer), [true, false, false, true]);
  assert.deepEqual(check(collection()), []);
  for (const shape of [tie, feature(tie), TIE, [TIE], TIE_WKT, "M0 0L4 4V0L0 4z", new TextEncoder().encode(TIE_WKT)]) {
    assert.equal(check(shape), "not-weakly-simple");
    assert.equal(isValid(shape), false);
  }
});

test("text of several features is as good as its worst", () => {
  const text = `POLYGON((0 0,4 0,0 4,0 0))\n${TIE_WKT}\nPOINT(1 1)\n`;
  assert.deepEqual([check(text), isValid(text), explain(text).index], ["not-weakly-simple", false, 1]);
  assert.match(explain(text).svg(), /cross at \(2, 2\)/);
});

test("what needs no change comes back itself", () => {
  const layer = frozen(collection(box(0), tie));
  assert.equal(makeValid(layer).features[0], layer.features[0]);
  for (const shape of [box(0), feature(box(0)), collection(box(0)), box(0).coordinates, null]) assert.equal(makeValid(shape), shape);
});

test("members are kept, and boxes follow their shapes", () => {
  const geometry = { ...spike, source: "survey", bbox: [0, 0, 7, 7] as [number, number, number, number] };
  const old = frozen({ ...feature(geometry), id: 7, title: "x", bbox: geometry.bbox });
  const bbox = [0, 0, 4, 4];
  assert.deepEqual(makeValid(old), { ...old, bbox, geometry: { ...box(0), source: "survey", bbox } });
  const layer = { ...collection(box(0.6, 4)), name: "lots", bbox: [0.6, 0, 4.6, 4] };
  assert.deepEqual(makeValid(layer, { grid: 1 }), { ...collection(box(1)), name: "lots", bbox: [0.6, 0, 5, 4] });
});

test("heights are carried, and an open ring is closed", () => {
  const raised = LOBES.map((rings) => rings.map((ring) => ring.map((position) => [...position, 5, 6])));
  assert.deepEqual(makeValid(polygon(TIE.map((position) => [...position, 5, 6]))).coordinates, raised);
  const open = { type: "Polygon" as const, coordinates: [[[0, 0], [4, 0], [4, 4], [0, 4]]] };
  assert.equal(explain(open).invalid?.kind, "ring-not-closed");
  assert.deepEqual(makeValid(open, { onWarning: () => undefined }), box(0));
});

test("rings come back as a list, closed only if they were", () => {
  assert.deepEqual(makeValid(TIE), LOBES.flat().map((ring) => ring.slice(0, -1)));
  assert.deepEqual(makeValid(tie.coordinates), LOBES.flat());
  assert.deepEqual(makeValid([[0, 0], [4, 0], [0, 4]]), [[[0, 0], [4, 0], [0, 4]]]);
  assert.deepEqual(makeValid([]), []);
});

test("text comes back in its notation", () => {
  assert.equal(makeValid(TIE_WKT), LOBES_WKT);
  assert.equal(makeValid('<path id="é" d="m0,0 4,4 v-4 l-4,4z"/>'), '<path id="é" d="M0 0 L2 2 L0 4 Z M2 2 L4 0 L4 4 Z"/>');
  const boxed = { bbox: [0, 0, 4, 4], ...collection(tie) };
  assert.deepEqual(JSON.parse(makeValid(JSON.stringify(boxed))), makeValid(boxed));
  assert.match(makeValid("id,x,y\na,0,0\na,4,4\na,4,0\na,0,4\n", { onWarning: () => undefined }), /MULTIPOLYGON/);
});

test("a report has its place, proof and picture, and can be cloned", () => {
  const report = explain(tie);
  assert.deepEqual([report.reason?.at, report.reason?.pieces?.length, report.valid], [[2, 2], 2, false]);
  assert.match(report.svg({ width: 300 }), /^<svg [^>]*width="300"/);
  assert.equal(report.svg(null as never), report.svg());
  assert.match(report.svg({ center: [2, 2], zoom: 10, width: 100, height: 80 }), /class="fault" cx="50" cy="40"/);
  assert.deepEqual(structuredClone(report), { ...report });
  assert.deepEqual(explain(spike, { witness: true }).witness?.map(({ to }) => to), [[7, 7]]);
  assert.match(explain(collection(box(0), spike))[1]?.svg() ?? "", /never crosses/);
});

test("a note's fix clears it", () => {
  const shape = polygon([[0, 0], [0, 4], [0, 4], [4, 0]]);
  const fixes = lint(shape).map(({ fix }) => fix);
  assert.deepEqual(fixes, [{ snap: 0 }, { orient: "ccw" }]);
  assert.deepEqual(lint(makeValid(shape, { ...fixes[0], ...fixes[1] })), []);
});

test("touches are split or moved apart, and crossings are refused", () => {
  assert.deepEqual(split(spike), box(0));
  for (const move of [perturb, nudge]) assert.equal(check(move(spike, { epsilon: 0.01 })), "simple");
  for (const repair of [split, perturb, nudge]) assert.throws(() => repair(collection(spike, tie)), { index: 1, message: /makeValid mends/ });
});

test("a layer is checked and fitted", () => {
  const misfits = checkCoverage(collection(box(0), box(3), box(20), tie));
  assert.deepEqual(misfits.map((misfit) => misfit && [misfit.kind, misfit.with]), [["overlap", 1], ["overlap", 0], null, ["invalid", undefined]]);
  const records: Action[] = [];
  const fitted = makeCoverage(collection(box(0), box(3)), { overlap: "first", onRecord: (record) => records.push(record) });
  assert.deepEqual(checkCoverage(fitted), [null, null]);
  assert.equal(records[1]?.lost, 4);
});

test("a survey goes on past a bad feature", () => {
  const { format, features } = survey(`name,wkt\nbad,"POLYGON((0 0,x))"\ntie,"${TIE_WKT}"\n`);
  assert.equal(format, "csv");
  assert.deepEqual(features.map((it) => ["error" in it, it.geometry]), [[true, null], [false, tie]]);
  assert.equal(survey("M0 0L4 4V0L0 4z").features[0]?.fill, "winding");
});

test("two readings get a warning, unless the CRS settles it", (context) => {
  const warn = context.mock.method(console, "warn", () => undefined);
  const wide = polygon([[179, 0], [179, 1], [-179, 1], [-179, 0]]);
  makeValid({ ...collection(wide), crs: { type: "name", properties: { name: "EPSG:27700" } } });
  assert.equal(makeValid(wide, { antimeridian: true }).coordinates.length, 2);
  assert.equal(warn.mock.callCount(), 0);
  makeValid(wide);
  assert.match(String(warn.mock.calls[0]?.arguments[0]), /makeValid with antimeridian/);
});

test("moving a vertex that neighbours share gets one warning", () => {
  const warningsOf = (call: typeof makeCoverage, ...starts: number[]) => {
    const warnings: string[] = [];
    call(collection(...starts.map((x) => box(x))), { grid: 1, onWarning: (warning) => warnings.push(warning) });
    return warnings;
  };
  assert.match(warningsOf(makeValid, 0.25, 4.25, 8.25).join("|"), /^[^|]*makeCoverage would keep them together$/);
  assert.deepEqual([warningsOf(makeValid, 0.25, 8.25), warningsOf(makeValid, 0, 4), warningsOf(makeCoverage, 0.25, 4.25)], [[], [], []]);

  // The shared edge comes first in one long ring, and last in the other.
  const far = (side: number) => Array.from({ length: 20_000 }, (_, step) => [side * (9 + (step % 2)), 20_000 - step]);
  const [east, west] = [polygon([[0.25, 0], [0.25, 20_001], ...far(1)]), polygon([...far(-1), [0.25, 0], [0.25, 20_001]])];
  const warnings: string[] = [];
  makeValid(collection(east, west), { grid: 1, onWarning: (warning) => warnings.push(warning) });
  assert.equal(warnings.length, 1);
});

test("bad input is refused with its place, and the module works on", () => {
  const cycle = { type: "GeometryCollection", geometries: [] as unknown[] };
  cycle.geometries.push(cycle);
  const refusals: [unknown, unknown, RegExp, number?][] = [
    [collection(tie, polygon([[0, 0], [1, NaN], [2, 0]])), undefined, /^feature #1: .* at vertex 1, found \[1, NaN\]/, 1],
    [polygon([[0, 0], [Infinity, Infinity]]), undefined, /finite/, 0],
    [polygon(TIE.map((position) => [...position, Infinity])), undefined, /finite/, 0],
    [{ type: "Polygon", coordinates: TIE }, undefined, /expected a position/, 0],
    [{ type: "Circle" }, undefined, /found "Circle"/, 0],
    [{ type: "Feature" }, undefined, /found undefined/, 0],
    [undefined, undefined, /expected a geometry/, 0],
    [cycle, undefined, /limit of 64/, 0],
    [[feature(tie)], undefined, /FeatureCollection/],
    [`${TIE_WKT}\nPOLYGON((0 0,x))`, undefined, /line 2, column 14/, 1],
    ["[[0, 4, 4, 0], [0, 4, 0, 4]]", undefined, /points: "columns"/, 0],
    ["<kml></kml>", undefined, /KML.*ogr2ogr/],
    [new TextEncoder().encode("SQLite format 3\0"), undefined, /GeoPackage.*`weakly check FILE`/],
    [Buffer.from(`name,wkt\n\xe9,"${TIE_WKT}"\n`, "latin1"), undefined, /another encoding/],
    [tie, { gird: 1 }, /makeValid has no option "gird"/],
    [tie, { epsilon: 1 }, /no option "epsilon"/],
    [tie, { grid: -1 }, /grid must be a number above 0/],
    [tie, { maxCuts: 0 }, /maxCuts raises it/, 0],
    [tie, { onError: 1 }, /must be a function/],
    [tie, 0.5, /must be an object/],
    [tie, 0, /map or filter, write \(shape\) =>/],
  ];
  for (const [shape, options, message, index] of refusals) {
    assert.throws(() => makeValid(shape as string, options as undefined), (error) => {
      assert.ok(error instanceof WeaklyError);
      assert.match(error.message, message);
      assert.equal(error.index, index, error.message);
      return true;
    });
    assert.deepEqual(makeValid(tie).coordinates, LOBES);
  }
});

test("with onError, what cannot be mended stays", () => {
  const indexes: unknown[] = [];
  assert.equal(makeValid(`POLYGON((0 0,x))\n${TIE_WKT}`, { onError: ({ index }) => indexes.push(index) }), `POLYGON((0 0,x))\n${LOBES_WKT}`);
  assert.deepEqual(indexes, [0]);
});

test("getters and callbacks may call the package again", () => {
  const lazy = { ...feature(tie), get geometry() { return makeValid(tie); } };
  assert.deepEqual(isValid({ ...collection(), features: [feature(box(0)), feature(spike), lazy, feature(tie)] }), [true, false, true, false]);
  assert.deepEqual(makeValid(collection(tie, spike), { onRecord: () => explain(TIE_WKT) }), collection(makeValid(tie), box(0)));
});
