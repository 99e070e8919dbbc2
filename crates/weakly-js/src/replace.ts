// New geometries put in the place of old ones, with all else kept, as the command does in GeoJSON text.

import { isCollection, isFeature, isRing } from "./engine.js";
import { closed, isClosed } from "./flat.js";
import type { Feature, FeatureCollection, Geometry, Position, Ring, Shape } from "./types.js";

function pathsOf(geometry: Geometry): Position[][] {
  switch (geometry.type) {
    case "Point":
      return [[geometry.coordinates]];
    case "MultiPoint":
    case "LineString":
      return [geometry.coordinates];
    case "MultiLineString":
    case "Polygon":
      return geometry.coordinates;
    case "MultiPolygon":
      return geometry.coordinates.flat();
    case "GeometryCollection":
      return geometry.geometries.flatMap(pathsOf);
  }
}

/** A `bbox` round the positions, with Z if the old one had it. Undefined if there are none. */
function boxLike(old: readonly unknown[], paths: Position[][]): number[] | undefined {
  const [low, high] = [[Infinity, Infinity, Infinity], [-Infinity, -Infinity, -Infinity]] as [number[], number[]];
  for (const position of paths.flat()) {
    position.slice(0, 3).forEach((value, axis) => {
      low[axis] = Math.min(low[axis] ?? value, value);
      high[axis] = Math.max(high[axis] ?? value, value);
    });
  }
  const axes = old.length === 6 && Number.isFinite(low[2]) ? 3 : 2;
  return Number.isFinite(low[0]) ? [...low.slice(0, axes), ...high.slice(0, axes)] : undefined;
}

/** Gives a fresh copy the `bbox` of its geometry, if it has one. An empty geometry has none. */
function boxed<Copy extends object>(copy: Copy & { bbox?: unknown }, geometry: Geometry): Copy {
  if (Array.isArray(copy.bbox)) {
    copy.bbox = boxLike(copy.bbox, pathsOf(geometry));
    if (!copy.bbox) delete copy.bbox;
  }
  return copy;
}

function geometryLike(old: Geometry | null | undefined, geometry: Geometry): Geometry {
  const copy = { ...old, ...geometry };
  if (copy.type === "GeometryCollection" && old?.type === copy.type && old.geometries.length === copy.geometries.length) {
    copy.geometries = copy.geometries.map((member, index) => geometryLike(old.geometries[index], member));
  }
  return boxed(copy, geometry);
}

function featureLike(old: Feature, geometry: Geometry): Feature {
  return boxed({ ...old, geometry: geometryLike(old.geometry, geometry) }, geometry);
}

/** Its `bbox` only grows, and one that crosses the antimeridian stays. */
function collectionLike(old: FeatureCollection & { bbox?: unknown }, changed: Map<number, Geometry>): FeatureCollection {
  const features = old.features.map((feature, index) => {
    const geometry = changed.get(index);
    return geometry ? featureLike(feature, geometry) : feature;
  });
  const copy = { ...old, features };
  const box = Array.isArray(old.bbox) ? (old.bbox as number[]) : [];
  const [low, high] = [box.slice(0, box.length / 2), box.slice(box.length / 2)];
  if ((box.length === 4 || box.length === 6) && (low[0] ?? 0) <= (high[0] ?? 0)) {
    copy.bbox = boxLike(box, [[low, high], ...[...changed.values()].flatMap(pathsOf)]);
  }
  return copy;
}

/** New rings repeat their first point only if the first given ring did. Open paths stay as they come. */
function ringsLike(given: readonly Ring[], geometry: Geometry, arePaths: boolean): Position[][] {
  const rings = pathsOf(geometry);
  if (arePaths) return rings;
  return isClosed(given[0] ?? []) ? rings.map(closed) : rings.map((ring) => (isClosed(ring) ? ring.slice(0, -1) : ring));
}

/** The shape with the new geometry of each feature that has one. What is unchanged is the very object. */
export function replaced(shape: Shape, changed: Map<number, Geometry>, arePaths: boolean): unknown {
  const first = changed.get(0);
  if (Array.isArray(shape)) {
    const rings = isRing(shape) ? [shape] : (shape as Ring[]);
    return first ? ringsLike(rings, first, arePaths) : rings;
  }
  if (isCollection(shape)) return changed.size > 0 ? collectionLike(shape, changed) : shape;
  if (!first) return shape;
  return isFeature(shape) ? featureLike(shape, first) : geometryLike(shape as Geometry, first);
}
