// Never run: `tsc` checks that our types agree with @types/geojson.

import type * as GeoJSON from "geojson";
import { type Verdict, check, explain, isValid, makeCoverage, makeValid, survey } from "weakly";

type Area = GeoJSON.Polygon | GeoJSON.MultiPolygon;
declare const polygon: GeoJSON.Polygon;
declare const lot: GeoJSON.Feature<GeoJSON.Polygon, { owner: string }>;
declare const lots: GeoJSON.FeatureCollection<GeoJSON.Polygon | null, { owner: string }>;
declare const anything: GeoJSON.GeoJSON;

export const agreed = [
  makeValid(polygon) satisfies Area,
  makeValid(lot) satisfies GeoJSON.Feature<Area, { owner: string }>,
  makeCoverage(lots) satisfies GeoJSON.FeatureCollection<Area | null, { owner: string }>,
  makeValid(anything) satisfies GeoJSON.GeoJSON,
  makeValid({ type: "Polygon", coordinates: [[[0, 0]]] }) satisfies Area,
  makeValid("POINT(0 0)") satisfies string,
  makeValid([[0, 0]]) satisfies GeoJSON.Position[][],
  check(lot) satisfies Verdict,
  isValid(lots) satisfies boolean[],
  explain(polygon).svg() satisfies string,
  survey("").features.map(({ geometry }) => geometry) satisfies (GeoJSON.Geometry | null)[],
  // @ts-expect-error A polygon may become a multipolygon.
  makeValid(polygon) satisfies GeoJSON.Polygon,
  // @ts-expect-error There is no such option.
  makeValid(polygon, { gird: 1 }),
];
