// A geometry as it is drawn. Flat arrays pass from a worker many times faster than arrays of positions.

import type { Geometry, Position } from "weakly";

/** West, south, east and north. */
export type Box = [number, number, number, number];

export interface Outline {
  /** Each x and y. A point is a path of one vertex. */
  paths: { numbers: Float64Array; isRing: boolean }[];
  box: Box;
}

export const NO_BOX: Box = [Infinity, Infinity, -Infinity, -Infinity];

export const union = (a: Box, b: Box): Box => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];

function pathsOf(geometry: Geometry | null): [Position[], boolean][] {
  switch (geometry?.type) {
    case "Point":
      return [[[geometry.coordinates], false]];
    case "MultiPoint":
      return geometry.coordinates.map((point) => [[point], false]);
    case "LineString":
      return [[geometry.coordinates, false]];
    case "MultiLineString":
    case "Polygon":
      return geometry.coordinates.map((path) => [path, geometry.type === "Polygon"]);
    case "MultiPolygon":
      return geometry.coordinates.flat().map((ring) => [ring, true]);
    case "GeometryCollection":
      return geometry.geometries.flatMap(pathsOf);
    default:
      return [];
  }
}

export function outlineOf(geometry: Geometry | null): Outline {
  let box = NO_BOX;
  const paths = pathsOf(geometry).filter(([path]) => path[0]?.length).map(([path, isRing]) => {
    const numbers = new Float64Array(2 * path.length);
    path.forEach(([x = 0, y = 0], vertex) => {
      numbers[2 * vertex] = x;
      numbers[2 * vertex + 1] = y;
      box = union(box, [x, y, x, y]);
    });
    return { numbers, isRing };
  });
  return { paths, box };
}

/** The distance from a place to the nearest other vertex, which says how far to zoom in on it. */
export function detailAt({ paths }: Outline, [x, y]: readonly [number, number]): number {
  let nearest = Infinity;
  for (const { numbers } of paths) {
    for (let at = 0; at < numbers.length; at += 2) {
      const distance = Math.hypot((numbers[at] ?? 0) - x, (numbers[at + 1] ?? 0) - y);
      if (distance > 0 && distance < nearest) nearest = distance;
    }
  }
  return nearest;
}

/** Whether an odd number of its rings go round the place. */
export function covers({ paths, box }: Outline, [x, y]: readonly [number, number]): boolean {
  if (x < box[0] || y < box[1] || x > box[2] || y > box[3]) return false;
  let isInside = false;
  for (const { numbers } of paths.filter(({ isRing }) => isRing)) {
    for (let at = 2; at < numbers.length; at += 2) {
      const [x0 = 0, y0 = 0, x1 = 0, y1 = 0] = numbers.subarray(at - 2, at + 2);
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) isInside = !isInside;
    }
  }
  return isInside;
}
