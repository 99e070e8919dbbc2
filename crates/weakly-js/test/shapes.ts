// Shapes and small helpers that the tests share.

import { resolve } from "node:path";

import type { Feature, FeatureCollection, Geometry, Polygon, Position } from "geojson";

/** The command that results are compared with. Tests run in the package's folder. */
export const COMMAND = resolve(process.env.WEAKLY ?? "../../target/release/weakly");

export const polygon = (...rings: Position[][]): Polygon => ({ type: "Polygon", coordinates: rings.map((ring) => [...ring, ...ring.slice(0, 1)]) });
export const box = (x: number, width = 4) => polygon([[x, 0], [x + width, 0], [x + width, 4], [x, 4]]);
export const feature = <G extends Geometry | null>(geometry: G): Feature<G> => ({ type: "Feature", properties: {}, geometry });
export const collection = <G extends Geometry | null>(...all: G[]): FeatureCollection<G> => ({ type: "FeatureCollection", features: all.map(feature) });

export const TIE = [[0, 0], [4, 4], [4, 0], [0, 4]];
export const TIE_WKT = "POLYGON((0 0,4 4,4 0,0 4,0 0))";
export const LOBES = [[[[0, 0], [2, 2], [0, 4], [0, 0]]], [[[2, 2], [4, 0], [4, 4], [2, 2]]]];
export const LOBES_WKT = "MULTIPOLYGON(((0 0,2 2,0 4,0 0)),((2 2,4 0,4 4,2 2)))";
export const tie = frozen(polygon(TIE));
export const spike = frozen(polygon([[0, 0], [4, 0], [4, 4], [7, 7], [4, 4], [0, 4]]));

export function frozen<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
