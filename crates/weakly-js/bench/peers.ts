// Times `isValid` and `makeValid` on GeoJSON objects, conversion included, beside the peers on npm.
//
//     npm run bench -- FILE...

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";

import type { MultiPolygon, Polygon } from "geojson";
import { isValid, makeValid, survey } from "weakly";

type Area = Polygon | MultiPolygon;
type Contender = (shape: Area) => unknown;

/** The peers are installed only for a run, so the compiler does not see them. */
async function load<Module>(name: string): Promise<Module> {
  return (await import(name)) as Module;
}

type Geos = Record<`GEOS${"isValid" | "MakeValid" | "MakeValidWithParams" | "MakeValidParams_create" | "MakeValidParams_setMethod" | "Geom_destroy"}`, (...pointers: number[]) => number>;
const geos = await (await load<{ default: (options: object) => Promise<Geos> }>("geos-wasm")).default({ errorHandler: () => undefined, noticeHandler: () => undefined });
const helpers = await load<{ geojsonToGeosGeom(shape: Area, geos: Geos): number; geosGeomToGeojson(pointer: number, geos: Geos): unknown }>("geos-wasm/helpers");
const JSTS = "jsts/org/locationtech/jts";
await load(`${JSTS}/monkey.js`);
const { default: Factory } = await load<{ default: new () => object }>(`${JSTS}/geom/GeometryFactory.js`);
const { default: Reader } = await load<{ default: new (factory: object) => { read(shape: Area): { isValid(): boolean } } }>(`${JSTS}/io/GeoJSONReader.js`);
const reader = new Reader(new Factory());
const turf = async (name: string) => (await load<{ default: Contender }>(`@turf/${name}`)).default;

function inGeos(work: (pointer: number) => unknown): Contender {
  return (shape) => {
    const pointer = helpers.geojsonToGeosGeom(shape, geos);
    const result = work(pointer);
    geos.GEOSGeom_destroy(pointer);
    return result;
  };
}

/** As ours does, it gives back a valid shape without converting it again. */
function mendInGeos(mend: (pointer: number) => number): Contender {
  return inGeos((pointer) => {
    if (geos.GEOSisValid(pointer) === 1) return undefined;
    const mended = mend(pointer);
    const shape = helpers.geosGeomToGeojson(mended, geos);
    geos.GEOSGeom_destroy(mended);
    return shape;
  });
}

const structure = geos.GEOSMakeValidParams_create();
geos.GEOSMakeValidParams_setMethod(structure, 1);
const quiet = { onWarning: () => undefined };
const races: Record<string, Record<string, Contender>> = {
  isValid: {
    weakly: (shape) => isValid(shape),
    jsts: (shape) => reader.read(shape).isValid(),
    "geos-wasm": inGeos((pointer) => geos.GEOSisValid(pointer)),
    "turf kinks": await turf("kinks"),
    "turf booleanValid": await turf("boolean-valid"),
  },
  makeValid: {
    weakly: (shape) => makeValid(shape, quiet),
    "geos-wasm linework": mendInGeos((pointer) => geos.GEOSMakeValid(pointer)),
    "geos-wasm structure": mendInGeos((pointer) => geos.GEOSMakeValidWithParams(pointer, structure)),
    "turf unkinkPolygon": await turf("unkink-polygon"),
  },
};

/** A turn is given up after so many milliseconds, and its time is then a lower bound. */
const PATIENCE = 2000;
const TURNS = 5;

/** Milliseconds of processor time, which other programs disturb less than the clock's. */
function now(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function time(contender: Contender, shapes: Area[]): number {
  const start = now();
  for (const [index, shape] of shapes.entries()) {
    try {
      contender(shape);
    } catch {
      // A peer's refusal counts as its answer.
    }
    if (index % 64 === 0 && now() - start > PATIENCE) break;
  }
  return now() - start;
}

const sets = process.argv.slice(2).map((path) => {
  const bytes = path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path);
  const geometries = survey(bytes, quiet).features.map(({ geometry }) => geometry);
  return { name: basename(path).replace(/\..*/, ""), shapes: geometries.filter((it): it is Area => it?.type.endsWith("Polygon") ?? false) };
});
if (sets.length === 0) throw new Error("name some files of polygons: npm run bench -- FILE...");

for (const [race, contenders] of Object.entries(races)) {
  const names = Object.keys(contenders);
  console.log(`\n| ${race} | ${names.join(" | ")} |\n|---|${"--:|".repeat(names.length)}`);
  for (const { name, shapes } of sets) {
    const vertices = shapes.flatMap(({ coordinates }) => coordinates.flat(3)).length / 2;
    // Turf takes minutes over one large shape.
    const entries = Object.entries(contenders).map(([peer, run]) => ({ run, best: Infinity, isOut: peer.startsWith("turf") && vertices > 200_000 }));
    for (let turn = 0; turn < TURNS; turn++) {
      for (const entry of entries.filter(({ best, isOut }) => !isOut && (turn === 0 || best < PATIENCE / 3))) {
        entry.best = Math.min(entry.best, time(entry.run, shapes));
      }
    }
    const ours = entries[0]?.best ?? NaN;
    const ratios = entries.slice(1).map(({ best, isOut }) => (isOut ? "" : `${best > PATIENCE ? "over " : ""}${(best / ours).toFixed(1)}×`));
    console.log(`| ${name} | ${ours.toFixed(1)} ms | ${ratios.join(" | ")} |`);
  }
}
