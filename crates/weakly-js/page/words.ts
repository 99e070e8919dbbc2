// What the page says of a feature.

import type { Invalidity, Misfit, Note, Reason } from "weakly";

import type { Change, Feature } from "./worker.ts";

export type Tone = "bad" | "warn" | "good" | "none";

export interface Summary {
  tone: Tone;
  badge: string;
  headline: string;
  /** What that means, as a sentence. */
  detail: string;
  at?: [number, number] | undefined;
}

const CROSSINGS: Record<Reason["kind"], string> = {
  "edges-cross": "Two edges cross",
  "cross-at-vertex": "Two passes cross at a vertex",
  "cross-along-overlap": "Passes run together, and cross",
  "wound-too-often": "A ring goes round more than once",
};
const FLAWS: Record<Invalidity["kind"], string> = {
  "too-few-points": "A ring or line has too few points",
  "crossing": "Two rings cross",
  "ring-touches-itself": "A ring touches itself",
  "shared-edge": "Two rings share an edge",
  "hole-outside-shell": "A hole lies outside its shell",
  "nested-holes": "A hole lies in another hole",
  "nested-shells": "A shell lies in another polygon",
  "disconnected-interior": "Touching rings cut the inside in two",
  "ring-not-closed": "A ring does not end where it starts",
};
const MISFITS: Record<Misfit["kind"], string> = {
  "overlap": "It overlaps",
  "unmatched-edge": "Its vertices do not match those of",
  "gap": "It leaves a narrow gap to",
  "invalid": "It is not valid",
};
export const NOTES: Record<Note["kind"], string> = {
  "repeated-vertex": "A vertex is repeated",
  "hair": "A spike or crack has almost no width",
  "antimeridian": "An edge seems to cross the antimeridian",
  "winding": "A ring runs the wrong way round",
};

export const count = (number: number, noun: string) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
export const point = ([x, y]: readonly [number, number]) => `(${x}, ${y})`;

export function nameOf({ name, id, index }: Pick<Feature, "name" | "id" | "index">): string {
  return (name ?? (id === undefined ? `Feature ${index}` : `Id ${typeof id === "string" ? id : JSON.stringify(id)}`)).slice(0, 200);
}

export function summarize({ error, verdict, reason, invalid, misfit, notes, at }: Feature): Summary {
  if (error !== undefined) return { tone: "bad", badge: "unreadable", headline: "It cannot be read", detail: error };
  if (invalid && reason) {
    return { tone: "bad", badge: "crossing", headline: CROSSINGS[reason.kind], detail: "No small nudge can undo that.", at: reason.at };
  }
  if (invalid) {
    const isTouch = invalid.kind === "ring-touches-itself" || invalid.kind === "shared-edge";
    const detail = isTouch ? "It never crosses, but GEOS and PostGIS refuse it. What coincides is drawn apart." : "GEOS and PostGIS refuse it.";
    return { tone: "warn", badge: isTouch ? "touching" : "invalid", headline: FLAWS[invalid.kind], detail, at: invalid.at };
  }
  if (misfit) {
    const headline = `${MISFITS[misfit.kind]} ${misfit.name}`;
    return { tone: "warn", badge: "not fitting", headline, detail: "On its own it is valid.", at: misfit.at };
  }
  const valid = { tone: "good", badge: "valid" } as const;
  if (reason) return { ...valid, headline: CROSSINGS[reason.kind], detail: "Lines and the members of a collection may do that.", at: reason.at };
  if (at) return { ...valid, headline: "It touches, where that is allowed", detail: "Nothing crosses.", at };
  if (verdict === "empty") return { tone: "none", badge: "empty", headline: "It has no lines or rings", detail: "There is nothing to judge." };
  const headline = notes?.length ? "Valid, but it may trip other programs" : "Nothing is wrong";
  return { ...valid, headline, detail: "It neither touches nor crosses itself." };
}

export function describeChange(change: Change | undefined): string {
  if (change?.action !== "repaired") return { unchanged: "unchanged", left: "left as it was", none: "" }[change?.action ?? "none"];
  if (change.outline?.paths.length === 0) return "no area is left";
  const what = change.epsilon ? `moved by at most ${Number(change.epsilon.toPrecision(3))}` : change.polygons ? count(change.polygons, "polygon") : "mended";
  return change.isValid ? `${what}, valid` : what;
}
