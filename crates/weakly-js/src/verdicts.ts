// The calls that change nothing.

import { type Answer, type Call, ask, decode, isCollection, warn } from "./engine.js";
import { WeaklyError } from "./error.js";
import { Reader } from "./flat.js";
import { offer } from "./instance.js";
import { layers, reports } from "./parts.js";
import type {
  CheckCoverageOptions, Each, ExplainOptions, Finding, Misfit, Note, Options, Report, Shape, Survey, Surveyed, Verdict, View,
} from "./types.js";

const VERDICTS: readonly Verdict[] = ["empty", "simple", "weakly-simple", "not-weakly-simple"];

function answerTo(call: Call, shape: Shape, options: Options | undefined, isInFull = false): Answer {
  const answer = ask(call, shape, options, isInFull);
  warn(answer.warnings, options);
  return answer;
}

/** The command gives a fix as flags, such as `["--snap", "0"]`. */
function findingsOf(answer: Answer): Finding[] {
  const findings = answer.records as Finding[];
  for (const note of findings.flatMap((finding: Partial<Finding>) => finding.notes ?? [])) {
    const [flag = "", value] = note.fix as unknown as string[];
    note.fix = { [flag.slice(2)]: value === undefined || (Number.isNaN(Number(value)) ? value : Number(value)) };
  }
  return findings;
}

/** Whether the shape's curves touch or cross. Text of several features gets the worst verdict; `survey` gives each. */
export function check<S extends Shape>(shape: S, options?: Options): Each<S, Verdict> {
  const codes = answerTo("check", shape, options).numbers;
  const verdict = (code: number) => VERDICTS[code];
  return (isCollection(shape) ? Array.from(codes, verdict) : VERDICTS.findLast((_, code) => code === 0 || codes.includes(code))) as Each<S, Verdict>;
}

/** Whether the shape is OGC-valid, as PostGIS, GEOS and jsts mean it. Text is valid if all its features are. */
export function isValid<S extends Shape>(shape: S, options?: Options): Each<S, boolean> {
  const marks = answerTo("isValid", shape, options).numbers;
  return (isCollection(shape) ? Array.from(marks, Boolean) : !marks.includes(0)) as Each<S, boolean>;
}

function draw(shape: Shape, index: number, options: Options | undefined, view: Partial<View>): string {
  const { width = 640, height, center, zoom } = view;
  const sizes = center ? [width, height ?? NaN, zoom ?? NaN] : [width];
  if (!sizes.every((size) => Number.isFinite(size) && size > 0) || (center && ![center[0], center[1]].every(Number.isFinite))) {
    throw new WeaklyError("svg takes a width above 0, and with a center of two finite numbers also a height and a zoom above 0");
  }
  const values = center ? [index, width, height ?? NaN, center[0], center[1], zoom ?? NaN] : [index, width];
  return decode(ask("svg", shape, options, false, values).bytes);
}

/** What is wrong with the shape, and where. For text of several features, it tells of the first of the worst. */
export function explain<S extends Shape>(shape: S, options?: ExplainOptions): Each<S, Report> {
  offer(reports);
  const findings = findingsOf(answerTo("explain", shape, options, options?.witness));
  const withPicture = (finding: Finding) => {
    const feature = isCollection(shape) ? shape.features[finding.index] : undefined;
    const value = (view?: Partial<View> | null) => draw(feature ?? shape, feature ? 0 : finding.index, { ...options, witness: undefined } as Options, view ?? {});
    // It is not enumerable, so a report can be cloned, and sent to or from a worker.
    return Object.defineProperty(finding, "svg", { value });
  };
  if (isCollection(shape)) return findings.map(withPicture) as Each<S, Report>;
  const badness = ({ verdict, valid }: Finding) => VERDICTS.indexOf(verdict) + (valid ? 0 : 1.5);
  const nothing: Finding = { index: 0, verdict: "empty", valid: true, notes: [] };
  return withPicture(findings.reduce((worst, next) => (badness(next) > badness(worst) ? next : worst), findings[0] ?? nothing)) as Each<S, Report>;
}

/** What is valid and yet trips other programs. Text gets the notes of all its features. */
export function lint<S extends Shape>(shape: S, options?: Options): Each<S, Note[]> {
  offer(reports);
  const notes = findingsOf(answerTo("lint", shape, options)).map((finding) => finding.notes);
  return (isCollection(shape) ? notes : notes.flat()) as Each<S, Note[]>;
}

/** Every feature, with its geometry as GeoJSON and all that `explain` finds. One that is bad has an `error`, and throws nothing. */
export function survey(shape: Shape, options?: Options): Survey {
  offer(reports);
  const answer = answerTo("survey", shape, options);
  const reader = new Reader(answer.numbers);
  const features = findingsOf(answer).map((finding): Surveyed => {
    const fill = ([undefined, "winding", "even-odd"] as const)[reader.number()];
    return { ...finding, ...(fill && { fill }), geometry: reader.geometry() };
  });
  return { format: answer.format || (Array.isArray(shape) ? "json-points" : "geojson"), features };
}

/** For each feature, how it fails to fit the others, or null if it fits. */
export function checkCoverage(layer: Shape, options?: CheckCoverageOptions): (Misfit | null)[] {
  offer(layers);
  const records = answerTo("checkCoverage", layer, options).records as { misfit?: Misfit; invalid?: Finding["invalid"] }[];
  return records.map(({ misfit, invalid }) => misfit ?? (invalid ? { kind: "invalid", at: invalid.at } : null));
}
