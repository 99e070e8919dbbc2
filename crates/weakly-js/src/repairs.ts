// The calls that mend. None changes its input.

import { type Call, ask, decode, isText, warn } from "./engine.js";
import { Reader } from "./flat.js";
import { offer } from "./instance.js";
import { layers, touches } from "./parts.js";
import { replaced } from "./replace.js";
import type { Action, Geometry, MakeCoverageOptions, MakeValidOptions, Mended, MoveOptions, RepairOptions, Shape } from "./types.js";

function mend<S extends Shape>(call: Call, shape: S, options: RepairOptions | undefined): Mended<S> {
  const { onError, onRecord, open = false } = options ?? {};
  const answer = ask(call, shape, options, Boolean(onRecord));
  for (const error of answer.errors) {
    if (!onError) throw error;
    onError(error);
  }
  if (answer.numbers.length + answer.warnings.length + answer.records.length === 0 && !isText(shape) && !Array.isArray(shape)) return shape as Mended<S>;
  const changed = new Map<number, Geometry>();
  for (const reader = new Reader(answer.numbers); !reader.isDone; ) {
    const [index, geometry] = [reader.number(), reader.geometry(open)];
    if (geometry) changed.set(index, geometry);
  }
  if (answer.hasExtraNumbers && changed.size > 0) answer.warnings.push("a new geometry does not keep a position's numbers after the fourth");
  warn(answer.warnings, options);
  for (const record of answer.records as Action[]) {
    const geometry = changed.get(record.index);
    onRecord?.(geometry ? { ...record, geometry } : record);
  }
  if (!isText(shape)) return replaced(shape, changed, open) as Mended<S>;
  return (typeof shape === "string" ? decode(answer.bytes) : answer.bytes) as Mended<S>;
}

/** A valid shape, whatever was wrong. One that needs no change comes back itself. */
export function makeValid<S extends Shape>(shape: S, options?: MakeValidOptions): Mended<S> {
  return mend("makeValid", shape, options);
}

/** Valid features that fit one another: no overlaps, and the same vertices along each border. */
export function makeCoverage<S extends Shape>(layer: S, options?: MakeCoverageOptions): Mended<S> {
  offer(layers);
  return mend("makeCoverage", layer, options);
}

/** For a shape that only touches itself: valid polygons of the same area, from its own vertices. */
export function split<S extends Shape>(shape: S, options?: RepairOptions): Mended<S> {
  offer(touches);
  return mend("split", shape, options);
}

/** For a shape that only touches itself: the same curves, moved apart until they are simple. It adds vertices. */
export function perturb<S extends Shape>(shape: S, options?: MoveOptions): Mended<S> {
  offer(touches);
  return mend("perturb", shape, options);
}

/** For a shape that only touches itself: the same vertices, moved apart until the curves are simple. */
export function nudge<S extends Shape>(shape: S, options?: MoveOptions): Mended<S> {
  offer(touches);
  return mend("nudge", shape, options);
}
