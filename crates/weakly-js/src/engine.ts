// One call to the module: the question written into its memory, and the answer read back. `rust/call.rs` is the other side.

import { WeaklyError } from "./error.js";
import { Writer } from "./flat.js";
import { offer, start } from "./instance.js";
import { text as textPart } from "./parts.js";
import type { Feature, FeatureCollection, Options, Ring, Text } from "./types.js";

const CALLS = [
  "check", "isValid", "explain", "lint", "survey", "svg", "checkCoverage", "makeValid", "makeCoverage", "split", "perturb", "nudge",
] as const;
export type Call = (typeof CALLS)[number];

const IS_TEXT = 1;
const IN_FULL = 2;
/** An instance that has grown past this is not kept, which is the only way to give memory back. */
const MAX_IDLE_BYTES = 256 << 20;
const NO_BYTES = new Uint8Array(0);

interface Failure {
  message: string;
  index: number | null;
}

export interface Answer {
  numbers: Float64Array | number[];
  bytes: Uint8Array;
  /** The command's records of features. */
  records: object[];
  /** For the features that a repair left as they were. */
  errors: WeaklyError[];
  warnings: string[];
  format: string;
  hasExtraNumbers: boolean;
}

export const isText = (shape: unknown): shape is Text => typeof shape === "string" || (ArrayBuffer.isView(shape) && Object.prototype.toString.call(shape) === "[object Uint8Array]");
export const isCollection = (shape: unknown): shape is FeatureCollection => (shape as FeatureCollection | null)?.type === "FeatureCollection";
export const isFeature = (shape: unknown): shape is Feature => (shape as Feature | null)?.type === "Feature";
export const isRing = (shape: readonly unknown[]): shape is Ring => typeof (shape[0] as unknown[] | undefined)?.[0] === "number";

const encode = (text: string) => new TextEncoder().encode(text);
export const decode = (bytes: Uint8Array) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

/** The options that stay on this side, with the type of each. */
function localOption(call: Call, name: string): string | undefined {
  if (name === "onWarning") return "function";
  if (name === "onRecord" || name === "onError") return CALLS.indexOf(call) >= CALLS.indexOf("makeValid") ? "function" : undefined;
  return call === "explain" && name === "witness" ? "boolean" : undefined;
}

/** Each name and each value, with a NUL after it. */
function spellOptions(call: Call, options: unknown): Uint8Array {
  if (options === undefined || options === null) return NO_BYTES;
  if (typeof options !== "object") {
    const advice = Number.isInteger(options) ? `; in an array's map or filter, write (shape) => ${call}(shape)` : "";
    throw new WeaklyError(`the options of ${call} must be an object, not a ${typeof options}${advice}`);
  }
  let spelling = "";
  for (const name in options) {
    const value = (options as Record<string, string | number | boolean | null | undefined>)[name];
    if (value === undefined || value === null) continue;
    const local = localOption(call, name);
    if (local && typeof value !== local) throw new WeaklyError(`${name} must be a ${local}`);
    if (local) continue;
    if (!["string", "number", "boolean"].includes(typeof value) || `${name}${value}`.includes("\0")) {
      throw new WeaklyError(`${call} has no option ${JSON.stringify(name)} that takes such a value`);
    }
    spelling += `${name}\0${value}\0`;
  }
  return spelling ? encode(spelling) : NO_BYTES;
}

function writeShapes(writer: Writer, shape: unknown): void {
  if (Array.isArray(shape)) {
    if (typeof (shape[0] as Feature | undefined)?.type === "string") {
      throw new WeaklyError('an array is taken for a ring or a list of rings; put features in { type: "FeatureCollection", features }');
    }
    writer.rings(isRing(shape) ? [shape] : shape);
  } else if (isCollection(shape)) {
    const features: unknown = shape.features;
    if (!Array.isArray(features)) throw new WeaklyError("a FeatureCollection must have an array of features");
    for (const feature of features as unknown[]) {
      writer.geometry(isFeature(feature) ? feature.geometry : writer.fail("a Feature", feature));
      writer.index++;
    }
  } else {
    writer.geometry(isFeature(shape) ? shape.geometry : shape);
  }
}

/** The text of the shape, or the name in an object's `crs` member. */
function textOf(shape: unknown): Uint8Array {
  if (!isText(shape)) {
    const crs = (shape as { crs?: { properties?: { name?: unknown } } } | null)?.crs;
    return crs ? encode(typeof crs.properties?.name === "string" ? crs.properties.name : "unknown") : NO_BYTES;
  }
  if (!textPart) throw new WeaklyError('"weakly/geojson" reads no text; import from "weakly"');
  offer(textPart);
  return typeof shape === "string" ? encode(shape) : shape;
}

function readLines(lines: string, answer: Answer): void {
  const errorOf = ({ message, index }: Failure) => new WeaklyError(message, index ?? undefined);
  for (const line of lines.split("\n").slice(0, -1)) {
    const { fatal, left, warning, format, file, ...record } = JSON.parse(line) as
      { fatal?: Failure; left?: Failure; warning?: string; format?: string; file?: string };
    if (fatal) throw errorOf(fatal);
    if (left) answer.errors.push(errorOf(left));
    if (warning) answer.warnings.push(warning);
    if (format) answer.format = format;
    if (file) answer.records.push(record);
  }
}

interface Engine {
  writer: Writer;
  views?: [Uint8Array, DataView];
}

/** A call takes it while it runs, so that one made by a getter of the shape cannot write over the question. */
let idle: Engine | undefined;

function run(engine: Engine, call: Call, shape: unknown, options: Uint8Array, isInFull: boolean, values: readonly number[]): Answer {
  const { writer } = engine, { wasm } = writer;
  writer.reset();
  writer.push(values.length);
  for (const value of values) writer.push(value);
  if (!isText(shape)) writeShapes(writer, shape);
  const text = textOf(shape);
  if (options.length + text.length > 0) {
    const address = wasm.bytes(options.length + text.length) >>> 0;
    new Uint8Array(wasm.memory.buffer, address).set(options);
    new Uint8Array(wasm.memory.buffer, address).set(text, options.length);
  }

  const flags = (isText(shape) ? IS_TEXT : 0) | (isInFull ? IN_FULL : 0);
  const table = wasm.run(CALLS.indexOf(call), flags, writer.length, options.length) >>> 0;
  // A view has no length once the memory has grown. Making views costs more than judging a small shape.
  if (!engine.views?.[0].length) engine.views = [new Uint8Array(wasm.memory.buffer), new DataView(wasm.memory.buffer)];
  const [memory, view] = engine.views;
  const first = (span: number) => view.getUint32(table + 8 * span, true);
  const length = (span: number) => view.getUint32(table + 8 * span + 4, true);
  const answer: Answer = {
    numbers: length(0) > 1 ? new Float64Array(memory.buffer, first(0), length(0)).slice() : length(0) ? [view.getFloat64(first(0), true)] : [],
    bytes: length(1) ? memory.slice(first(1), first(1) + length(1)) : NO_BYTES,
    records: [],
    errors: [],
    warnings: [],
    format: "",
    hasExtraNumbers: writer.hasExtraNumbers,
  };
  if (length(2)) readLines(decode(memory.subarray(first(2), first(2) + length(2))), answer);
  return answer;
}

/** `values` are numbers that the call takes before the shapes. */
export function ask(call: Call, shape: unknown, options: Options | undefined, isInFull = false, values: readonly number[] = []): Answer {
  let engine = idle;
  idle = undefined;
  try {
    return run((engine ??= { writer: new Writer(start()) }), call, shape, spellOptions(call, options), isInFull, values);
  } catch (error) {
    if (error instanceof WeaklyError) throw error;
    // After a trap, only a fresh instance is safe.
    engine = undefined;
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    const message = "the shape needs more memory than WebAssembly has, or Weakly has a bug; the command can tell which";
    throw new WeaklyError(message, undefined, { cause: error });
  } finally {
    idle = (engine?.views?.[0].length ?? 0) > MAX_IDLE_BYTES ? undefined : engine;
  }
}

export function warn(warnings: readonly string[], options: Options | undefined): void {
  if (warnings.length === 0) return;
  if (options?.onWarning) {
    for (const warning of warnings) options.onWarning(warning);
  } else {
    const more = warnings.length > 1 ? ` (onWarning hears ${warnings.length - 1} more)` : "";
    console.warn(`weakly: ${warnings[0] ?? ""}${more}`);
  }
}
