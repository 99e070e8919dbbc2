// Geometry as a run of numbers, which `rust/flat.rs` reads and writes too.
//
// A geometry is its place in `TYPES`, and then its content. A list is its length and its items. A path is its length, how many
// of Z and M it has, each x and y, and then each Z and each M, with NaN for none. A point is a path of at most one position.

import { WeaklyError } from "./error.js";
import type { Exports } from "./instance.js";
import type { Geometry, Position } from "./types.js";

const TYPES = [null, "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"] as const;
/** Bare lists of points, which do not say which are holes. */
const RINGS = 8;
const MAX_NESTING = 64;

function spelt(value: unknown): string {
  if (Array.isArray(value)) return `[${value.slice(0, 4).map((item) => (Array.isArray(item) ? "[…]" : spelt(item))).join(", ")}]`;
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  return typeof value === "object" && value !== null ? "an object" : typeof value === "function" ? "a function" : String(value);
}

/** Checks shapes, and writes them straight into the module's memory. */
export class Writer {
  length = 0;
  /** The feature being written, for errors. */
  index = 0;
  /** Whether some position had numbers after x, y, Z and M. */
  hasExtraNumbers = false;
  private capacity = 4096;
  private numbers = new Float64Array(0);

  constructor(readonly wasm: Exports) {}

  reset(): void {
    this.length = this.index = 0;
    this.hasExtraNumbers = false;
  }

  fail(expected: string, found: unknown): never {
    throw new WeaklyError(`feature #${this.index}: expected ${expected}, found ${spelt(found)}`, this.index);
  }

  push(value: number): void {
    this.room(1)[this.length++] = value;
  }

  rings(rings: unknown): void {
    this.push(RINGS);
    this.paths(rings);
  }

  geometry(geometry: unknown, depth = 0): void {
    if (geometry === null && depth === 0) {
      this.push(0);
      return;
    }
    const { type, coordinates, geometries } = (geometry ?? {}) as Record<string, unknown>;
    const code = TYPES.indexOf(type as Geometry["type"], 1);
    if (code < 0) this.fail("a geometry, with a type such as Polygon", type ?? geometry);
    this.push(code);
    if (type === "Polygon" || type === "MultiLineString") this.paths(coordinates);
    else if (type === "MultiPolygon") for (const rings of this.list(coordinates, "a list of polygons")) this.paths(rings);
    else if (type === "LineString") this.path(coordinates);
    else if (type === "Point") this.point(coordinates);
    else if (type === "MultiPoint") for (const point of this.list(coordinates, "a list of positions")) this.point(point);
    else if (depth === MAX_NESTING) this.fail(`at most the limit of ${MAX_NESTING} levels of collections`, geometry);
    else for (const member of this.list(geometries, "a list of geometries")) this.geometry(member, depth + 1);
  }

  /** A view of the memory has no length once that has grown. */
  private room(count: number): Float64Array {
    if (this.length + count > this.numbers.length) {
      this.capacity = Math.max(this.capacity, Math.ceil(1.5 * (this.length + count)));
      const address = this.wasm.numbers(Math.min(this.capacity, 2 ** 30)) >>> 0;
      this.numbers = new Float64Array(this.wasm.memory.buffer, address, this.capacity);
    }
    return this.numbers;
  }

  private list(list: unknown, expected: string): unknown[] {
    if (!Array.isArray(list)) this.fail(expected, list);
    this.push(list.length);
    return list;
  }

  private point(position: unknown): void {
    this.path(Array.isArray(position) && position.length === 0 ? [] : [position]);
  }

  private paths(paths: unknown): void {
    for (const path of this.list(paths, "a list of rings or lines")) this.path(path);
  }

  private path(given: unknown): void {
    const path = this.list(given, "a list of positions") as (readonly unknown[] | undefined)[];
    const numbers = this.room(1 + 2 * path.length);
    const start = this.length;
    let next = start + 1, longest = 2;
    for (let vertex = 0; vertex < path.length; vertex++) {
      const position = path[vertex];
      const x = position?.[0], y = position?.[1];
      // The difference is NaN unless both are finite.
      if (!position || typeof x !== "number" || typeof y !== "number" || x - x !== y - y) {
        this.fail(`a position of finite numbers, such as [1, 2], at vertex ${vertex}`, position);
      }
      numbers[next++] = x;
      numbers[next++] = y;
      if (position.length > longest) longest = position.length;
    }
    this.length = next;
    numbers[start] = Math.min(longest, 4) - 2;
    this.hasExtraNumbers ||= longest > 4;
    for (let axis = 2; axis < Math.min(longest, 4); axis++) {
      for (const position of path) {
        const value = position?.[axis] ?? NaN;
        this.push(typeof value === "number" && Math.abs(value) !== Infinity ? value : this.fail("a position of finite numbers", position));
      }
    }
  }
}

/** Reads what the module has written. */
export class Reader {
  private next = 0;

  constructor(private readonly numbers: ArrayLike<number>) {}

  get isDone(): boolean {
    return this.next >= this.numbers.length;
  }

  number(): number {
    return this.numbers[this.next++] ?? NaN;
  }

  /** Bare lists come as a polygon. They are left open only `asGiven`. */
  geometry(asGiven = false): Geometry | null {
    const code = this.number();
    const type = TYPES[code];
    switch (type) {
      case null:
        return null;
      case "Point":
        return { type, coordinates: this.point() };
      case "MultiPoint":
        return { type, coordinates: this.list(() => this.point()) };
      case "LineString":
        return { type, coordinates: this.path() };
      case "MultiLineString":
      case "Polygon":
        return { type, coordinates: this.paths() };
      case "MultiPolygon":
        return { type, coordinates: this.list(() => this.paths()) };
      case "GeometryCollection":
        return { type, geometries: this.list(() => this.geometry()).filter((member) => member !== null) };
      default:
        return { type: "Polygon", coordinates: asGiven ? this.paths() : this.paths().map(closed) };
    }
  }

  private list<Item>(read: () => Item): Item[] {
    const items = [];
    for (let count = this.number(); count > 0; count--) items.push(read());
    return items;
  }

  private point(): Position {
    return this.path()[0] ?? [];
  }

  private paths(): Position[][] {
    return this.list(() => this.path());
  }

  private path(): Position[] {
    const count = this.number(), extras = this.number();
    const path = new Array<Position>(count);
    for (let vertex = 0; vertex < count; vertex++) path[vertex] = [this.number(), this.number()];
    for (let axis = 2; axis < 2 + extras; axis++) {
      for (const position of path) {
        const value = this.number();
        if (Number.isFinite(value) && position.length === axis) position.push(value);
      }
    }
    return path;
  }
}

export function isClosed(ring: readonly (readonly number[])[]): boolean {
  const first = ring[0], last = ring.at(-1);
  return first?.[0] === last?.[0] && first?.[1] === last?.[1];
}

export function closed(ring: Position[]): Position[] {
  return isClosed(ring) ? ring : [...ring, [...(ring[0] ?? [])]];
}
