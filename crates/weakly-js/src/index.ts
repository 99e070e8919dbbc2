export { WeaklyError } from "./error.js";
export { makeCoverage, makeValid, nudge, perturb, split } from "./repairs.js";
export type * from "./types.js";
export { check, checkCoverage, explain, isValid, lint, survey } from "./verdicts.js";
