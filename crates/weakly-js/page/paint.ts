// Outlines on a canvas. Pixels are worked out in doubles, since a canvas's own transform is too coarse for a close look.

import type { View } from "weakly";

import type { Outline } from "./outline.ts";

export interface Style {
  color: string;
  /** The opacity of the inside, and the width of lines. Either may be 0. */
  fill: number;
  line: number;
  rule?: CanvasFillRule;
  hasDots?: boolean;
}

/** Paths that reach further than this from the window are clipped, as a canvas would draw them wrongly. */
const FAR = 20_000;
const MAX_DOTS = 250;

/** Presses what is beyond a line onto it, which keeps the inside right. */
function clip(pixels: number[], axis: 0 | 1, sign: 1 | -1): number[] {
  const kept: number[] = [];
  const beyond = (at: number) => sign * (pixels[at + axis] ?? 0) - FAR;
  const add = (across: number, along: number) => kept.push(...(axis ? [along, across] : [across, along]));
  for (let at = 0; at < pixels.length; at += 2) {
    const along = pixels[at + 1 - axis] ?? 0;
    if (at > 0 && beyond(at) > 0 !== beyond(at - 2) > 0) {
      const [inner, outer] = beyond(at) > 0 ? [at - 2, at] : [at, at - 2];
      const [from, to] = [pixels[inner + 1 - axis] ?? 0, pixels[outer + 1 - axis] ?? 0];
      add(sign * FAR, from + (to - from) * (beyond(inner) / (beyond(inner) - beyond(outer))));
    }
    add(beyond(at) > 0 ? sign * FAR : (pixels[at + axis] ?? 0), along);
  }
  return kept;
}

export class Painter {
  /** How many vertices it has drawn. */
  work = 0;
  private readonly context: CanvasRenderingContext2D;

  /** It clears the canvas. `up` is -1 for a picture's coordinates, whose y runs down. */
  constructor(canvas: HTMLCanvasElement, private readonly view: View, private readonly up: number) {
    [canvas.width, canvas.height] = [view.width * devicePixelRatio, view.height * devicePixelRatio];
    canvas.style.transform = "";
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, canvas.width / 2, canvas.height / 2);
    this.context.lineJoin = "round";
  }

  outline({ paths, box }: Outline, { color, fill, line, rule = "evenodd", hasDots }: Style): void {
    const { context, view: { center: [x, y], zoom, width, height } } = this;
    const [reachX, reachY] = [(width / 2 + 4) / zoom, (height / 2 + 4) / zoom];
    if (box[0] > x + reachX || box[2] < x - reachX || box[1] > y + reachY || box[3] < y - reachY) return;
    const isFar = Math.max(x - box[0], box[2] - x, y - box[1], box[3] - y) * zoom > FAR;
    const traced = paths.map(({ numbers, isRing }) => ({ pixels: this.trace(numbers, isFar), isRing }));
    const follow = (chosen: typeof traced) => {
      context.beginPath();
      for (const { pixels } of chosen) {
        context.moveTo(pixels[0] ?? 0, pixels[1] ?? 0);
        for (let at = 2; at < pixels.length; at += 2) context.lineTo(pixels[at] ?? 0, pixels[at + 1] ?? 0);
      }
    };
    context.fillStyle = context.strokeStyle = color;
    follow(traced.filter(({ isRing }) => isRing));
    context.globalAlpha = fill;
    context.fill(rule);
    if (line === 0) return;
    if (traced.some(({ isRing }) => !isRing)) follow(traced);
    [context.globalAlpha, context.lineWidth] = [line < 1 ? 0.6 : 1, line];
    context.stroke();
    const dots: [number, number][] = [];
    for (const { pixels } of traced.filter(({ pixels }, path) => hasDots ?? (pixels.length === 2 && paths[path]?.numbers.length === 2))) {
      for (let at = 0; at < pixels.length && dots.length <= MAX_DOTS; at += 2) {
        const dot: [number, number] = [pixels[at] ?? 0, pixels[at + 1] ?? 0];
        if (Math.abs(dot[0]) < width / 2 && Math.abs(dot[1]) < height / 2) dots.push(dot);
      }
    }
    if (dots.length <= MAX_DOTS) for (const dot of dots) this.circle(dot, 2.8).fill();
  }

  /** A ring round a place, or from afar a dot. */
  mark(at: readonly [number, number], color: string, isRing: boolean): void {
    const [x = 0, y = 0] = this.trace(Float64Array.from(at), false);
    if (Math.abs(x) > FAR || Math.abs(y) > FAR) return;
    Object.assign(this.context, { globalAlpha: 1, fillStyle: color, strokeStyle: color, lineWidth: 2.2 });
    this.circle([x, y], isRing ? 13 : 2.6)[isRing ? "stroke" : "fill"]();
  }

  private circle([x, y]: [number, number], radius: number): CanvasRenderingContext2D {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    return this.context;
  }

  /** Pixels from the middle of the window, without detail too fine to see. */
  private trace(numbers: Float64Array, isFar: boolean): number[] {
    const { center: [centerX, centerY], zoom } = this.view;
    const pixels: number[] = [];
    let [lastX, lastY] = [Infinity, Infinity];
    for (let at = 0; at < numbers.length; at += 2) {
      const x = ((numbers[at] ?? 0) - centerX) * zoom, y = (centerY - (numbers[at + 1] ?? 0)) * zoom * this.up;
      if (Math.abs(x - lastX) + Math.abs(y - lastY) > 1 || at + 2 === numbers.length) pixels.push((lastX = x), (lastY = y));
    }
    this.work += pixels.length / 2;
    return isFar ? clip(clip(clip(clip(pixels, 0, 1), 0, -1), 1, 1), 1, -1) : pixels;
  }
}
