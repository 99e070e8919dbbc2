// The package's types. Those for GeoJSON agree with @types/geojson, without depending on it.

import type { WeaklyError } from "./error.js";

/** x and y, and perhaps Z and M. */
export type Position = number[];
type BBox = [number, number, number, number] | [number, number, number, number, number, number];

interface Simple<Type, Coordinates> {
  type: Type;
  coordinates: Coordinates;
  bbox?: BBox | undefined;
}
export type Point = Simple<"Point", Position>;
export type MultiPoint = Simple<"MultiPoint", Position[]>;
export type LineString = Simple<"LineString", Position[]>;
export type MultiLineString = Simple<"MultiLineString", Position[][]>;
export type Polygon = Simple<"Polygon", Position[][]>;
export type MultiPolygon = Simple<"MultiPolygon", Position[][][]>;
export interface GeometryCollection {
  type: "GeometryCollection";
  geometries: Geometry[];
  bbox?: BBox | undefined;
}
export type Geometry = Point | MultiPoint | LineString | MultiLineString | Polygon | MultiPolygon | GeometryCollection;

export interface Feature {
  type: "Feature";
  geometry: Geometry | null;
}
export interface FeatureCollection {
  type: "FeatureCollection";
  features: readonly Feature[];
}

/** It need not repeat its first point. */
export type Ring = readonly (readonly number[])[];
/** WKT, GeoJSON, an SVG path, a table, or anything else that can be pasted. Bytes are UTF-8, or WKB. */
export type Text = string | Uint8Array;
export type Shape = Geometry | Feature | FeatureCollection | Ring | readonly Ring[] | Text | null;

/** An array for a feature collection, and otherwise one value. */
export type Each<S, Value> = S extends FeatureCollection ? Value[] : Value;

type MendedGeometry<G> = G extends Polygon | MultiPolygon
  ? G extends Polygon ? Polygon | MultiPolygon : MultiPolygon
  : G extends LineString ? LineString | MultiLineString
  : G extends GeometryCollection ? GeometryCollection
  : G;
type MendedFeature<F> = { [Key in keyof F]: Key extends "geometry" ? MendedGeometry<F[Key]> : F[Key] };

/** What a repair makes of a shape: the same kind, in which a polygon may have become a multipolygon. */
export type Mended<S> = S extends string ? string
  : S extends Uint8Array ? Uint8Array
  : S extends readonly unknown[] ? Position[][]
  : S extends FeatureCollection ? { [Key in keyof S]: Key extends "features" ? MendedFeature<S["features"][number]>[] : S[Key] }
  : S extends Feature ? MendedFeature<S>
  : MendedGeometry<S>;

export type Verdict = "simple" | "weakly-simple" | "not-weakly-simple" | "empty";

/** The options of every call. */
export interface Options {
  /** The limit on the cuts that one shape may need. */
  maxCuts?: number | undefined;
  /** Take bare lists of points, and lines that end where they start, as open paths. */
  open?: boolean | undefined;
  /** For text: its format, as the command's `--from` names it. */
  format?: string | undefined;
  /** For pasted numbers that have two readings: what the innermost lists hold. */
  points?: "xy" | "xyz" | "rows" | "columns" | undefined;
  /** For a table: the column of shapes. */
  geometryColumn?: string | undefined;
  /** For a table with a row for each point. */
  xColumn?: string | undefined;
  yColumn?: string | undefined;
  idColumn?: string | undefined;
  delimiter?: string | undefined;
  decimalComma?: boolean | undefined;
  /** For text: the limit on the size of one feature. */
  maxFeatureBytes?: number | undefined;
  /** Hears what was guessed or dropped. Without it, the first warning of a call goes to `console.warn`. */
  onWarning?: ((message: string) => void) | undefined;
}

export interface ExplainOptions extends Options {
  /** Add the orders that prove a weakly simple shape to be so. */
  witness?: boolean | undefined;
}

export interface CheckCoverageOptions extends Options {
  /** Gaps narrower than this are faults too. */
  gap?: number | undefined;
}

export interface RepairOptions extends Options {
  /** Hears what was done to each feature, in order. */
  onRecord?: ((record: Action) => void) | undefined;
  /** Hears of each feature that cannot be mended, which then comes back as it was. Without it, the first error is thrown. */
  onError?: ((error: WeaklyError) => void) | undefined;
}

export interface MoveOptions extends RepairOptions {
  /** How far anything may move. By default, a millionth of the shape's size. */
  epsilon?: number | undefined;
}

export interface MakeValidOptions extends RepairOptions {
  /** What is inside. By default lobes stay and overlaps unite, unless the notation has a rule of its own, as SVG has. */
  fill?: "nonzero" | "even-odd" | "winding" | undefined;
  /** Round to multiples of this, or to single precision. */
  grid?: number | "f32" | undefined;
  /** Join vertices and edges that are this close. 0 only drops repeated vertices. */
  snap?: number | undefined;
  /** Join each hole to its shell by a cut. */
  keyholes?: boolean | undefined;
  /** The direction of every shell: `"ccw"` for RFC 7946, and `"cw"` for d3. */
  orient?: "ccw" | "cw" | undefined;
  /** Make every polygon a multipolygon. */
  multi?: boolean | undefined;
  /** An edge of more than 180° goes the short way, and is cut at the antimeridian. */
  antimeridian?: boolean | undefined;
  /** Such an edge really is that wide. */
  wide?: boolean | undefined;
}

export interface MakeCoverageOptions extends MakeValidOptions {
  /** Which feature gets an overlap. */
  overlap?: "longest-border" | "first" | "largest" | "smallest" | undefined;
  /** Fill gaps narrower than this. */
  gap?: number | undefined;
}

/** A point, and an edge that meets it. Curves are a shape's rings and lines, in order. */
export interface Place {
  at: [number, number];
  curve: number;
  edge: number;
}

/** What is valid, and yet trips other programs. */
export interface Note extends Place {
  kind: "repeated-vertex" | "hair" | "antimeridian" | "winding";
  /** The options of `makeValid` that clear it. */
  fix: Pick<MakeValidOptions, "snap" | "antimeridian" | "orient">;
}

/** Why a shape is not weakly simple. */
export interface Reason extends Place {
  kind: "edges-cross" | "cross-at-vertex" | "cross-along-overlap" | "wound-too-often";
  /** How far the crossing is from a vertex, if rounding may have made it. */
  near_vertex?: number;
  /** The runs of edges that fail on their own, and whether no edge can be dropped from them. */
  pieces?: { curve: number; start: number; edges: number; closed: boolean }[];
  minimal?: boolean;
}

/** Why a shape is not OGC-valid. */
export interface Invalidity extends Place {
  kind: "too-few-points" | "crossing" | "ring-touches-itself" | "shared-edge" | "hole-outside-shell" | "nested-holes"
    | "nested-shells" | "disconnected-interior" | "ring-not-closed";
}

interface Labelled {
  index: number;
  /** Only features of text have these two. */
  id?: unknown;
  name?: string;
  /** What was mended or assumed in reading it. */
  warnings?: string[];
}

/** The record of `weakly check --json --explain --lint --require valid`. A weakly simple shape has the place of its first contact. */
export interface Finding extends Labelled, Partial<Place> {
  verdict: Verdict;
  reason?: Reason;
  /** Each overlap, with its `[curve, edge]` pairs from right to left. */
  witness?: { from: [number, number]; to: [number, number]; strands: [number, number][] }[];
  valid: boolean;
  invalid?: Invalidity;
  notes: Note[];
}

/** A window on the plane, with y up. */
export interface View {
  center: readonly [number, number];
  /** Pixels to a unit. */
  zoom: number;
  /** In pixels. */
  width: number;
  height: number;
}

export interface Report extends Finding {
  /**
   * The picture of `weakly draw`, with overlapping edges drawn apart. Given a view, it has only the shape's lines and marks
   * there, to lay over a map.
   */
  svg(options?: { width?: number } | View): string;
}

/** How a feature fails to fit the feature `with`. An invalid one takes no part, and has no `with`. */
export interface Misfit {
  kind: "overlap" | "unmatched-edge" | "gap" | "invalid";
  with?: number;
  at: [number, number];
}

/** The record of `weakly make-valid --json`, and of the other repairs. */
export interface Action extends Labelled, Partial<Place> {
  action: "unchanged" | "repaired" | "left";
  /** The new geometry, if it has one. */
  geometry?: Geometry;
  polygons?: number;
  crossings?: number;
  empty?: boolean;
  antimeridian?: boolean;
  dropped_islands?: number;
  snapped?: number;
  gained?: number;
  lost?: number;
  dropped?: number;
  overruled?: number;
  epsilon?: number;
  cause?: "not-weakly-simple" | "no-room" | "too-few-vertices" | "cannot-be-stored" | "error";
  reason?: Reason;
  error?: string;
}

/** A feature as it was read, with its finding or else its `error`. */
export type Surveyed = (Finding | (Labelled & { error: string })) & {
  geometry: Geometry | null;
  /** The notation's own rule for what is inside, if it has one, as SVG and COCO have. */
  fill?: "winding" | "even-odd";
};

export interface Survey {
  /** As the command's `--from` names it. */
  format: string;
  features: Surveyed[];
}
