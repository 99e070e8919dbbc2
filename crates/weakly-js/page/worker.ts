// All use of the package. It runs off the page's thread.

import * as weakly from "weakly";
import type { Action, Finding, Geometry, MakeCoverageOptions, Misfit, MoveOptions, Options, Text, View } from "weakly";

import { type Outline, outlineOf } from "./outline.ts";
import { nameOf } from "./words.ts";

export type Repair = "makeValid" | "makeCoverage" | "split" | "nudge" | "perturb";

export interface Feature extends Partial<Finding> {
  index: number;
  error?: string;
  fill?: string;
  misfit?: (Misfit & { name: string }) | undefined;
  outline: Outline;
}

export interface Change extends Omit<Action, "geometry"> {
  outline: Outline | undefined;
  /** Of the new geometry, checked afresh. */
  isValid: boolean | undefined;
}

/** Of the last text that was looked at. */
let geometries: (Geometry | null)[] = [];
let open: boolean | undefined;

const jobs = {
  /** With `layer`, features must also fit one another. */
  look(text: Text, options: Options, layer?: { gap: number | undefined }) {
    const warnings: string[] = [];
    const survey = weakly.survey(text, { ...options, onWarning: (warning) => warnings.push(warning) });
    let misfits: (Misfit | null)[] = [];
    try {
      if (layer) misfits = weakly.checkCoverage(text, { ...options, ...layer, onWarning: () => undefined });
    } catch (error) {
      warnings.push(`neighbours were not compared: ${(error as Error).message}`);
    }
    [geometries, open] = [survey.features.map(({ geometry }) => geometry), options.open];
    const features = survey.features.map(({ geometry, ...feature }): Feature => {
      const misfit = misfits[feature.index];
      const other = survey.features[misfit?.with ?? -1];
      return { ...feature, misfit: misfit && other ? { ...misfit, name: nameOf(other) } : undefined, outline: outlineOf(geometry) };
    });
    return { format: survey.format, features, warnings, allFit: misfits.length > 0 && misfits.every((misfit) => misfit === null) };
  },

  closeUp: (index: number, view: View) => weakly.explain(geometries[index] ?? null, { open }).svg(view),

  mend(text: Text, repair: Repair, options: MakeCoverageOptions & MoveOptions) {
    const [changes, warnings, errors] = [[] as Change[], [] as string[], new Map<number | undefined, string>()];
    const output = weakly[repair](text, {
      ...options,
      onWarning: (warning) => warnings.push(warning),
      onError: ({ index, message }) => errors.set(index, message),
      onRecord: ({ geometry, ...record }) =>
        changes.push({ ...record, outline: geometry && outlineOf(geometry), isValid: geometry && weakly.isValid(geometry) }),
    });
    return { output, changes, warnings, errors: [...errors.values()] };
  },
};

export type Jobs = typeof jobs;
export type Reply = { value: unknown } | { error: string };

addEventListener("message", ({ data: [name, ...values] }: MessageEvent<[keyof Jobs, ...unknown[]]>) => {
  let reply: Reply;
  try {
    reply = { value: (jobs[name] as (...values: unknown[]) => unknown)(...values) };
  } catch (error) {
    reply = { error: (error as Error).message };
  }
  postMessage(reply);
});
