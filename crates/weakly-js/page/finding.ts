// The words above the picture, the tally above the list, and remarks.

import { button, fill, make, part, withCode } from "./dom.ts";
import { NOTES, type Tone, count, nameOf, point, summarize } from "./words.ts";
import type { Feature } from "./worker.ts";

const MAX_REMARKS = 20;

const badgeOf = (tone: Tone, words: string) => make("span", { "class": "badge", "data-tone": tone }, words);
const sentence = (message: string, file?: string) => withCode(message.charAt(0).toUpperCase() + message.slice(1), file);

export function showMessage(headline: string, message: string, file?: string): void {
  fill(part("#finding"), make("h2", {}, headline), make("p", {}, ...sentence(message, file)));
}

export function showFinding(feature: Feature, actions: { apply(fix: Record<string, unknown>): void; show(at: [number, number]): void }): void {
  const { tone, badge, headline, detail, at } = summarize(feature);
  const near = feature.invalid && feature.reason?.near_vertex;
  fill(part("#finding"),
    make("h2", {}, headline, badgeOf(tone, badge)),
    make("p", {}, make("b", {}, nameOf(feature)), ...(at ? [", at ", make("code", {}, point(at))] : []), ". ", ...sentence(detail),
      near !== undefined && ` It is only ${Number(near.toPrecision(2))} from a vertex, so rounding may have made it; a small snap removes it.`),
    ...(feature.warnings ?? []).map((warning) => make("p", {}, ...sentence(`${warning}.`))),
    ...(feature.notes ?? []).map((note) =>
      make("p", {}, `${NOTES[note.kind]}, at `, make("code", {}, point(note.at)), ".",
        button("Show", () => actions.show(note.at)), button("Mend this", () => actions.apply(note.fix)))));
}

/** `neighbours` is what is known of how they fit, or a way to find out. */
export function showTally(features: Feature[], neighbours: { allFit: boolean; compare: (() => void) | undefined }): void {
  const kinds = new Map<string, { tone: Tone; number: number }>();
  for (const { tone, badge } of features.map(summarize)) kinds.set(badge, { tone, number: (kinds.get(badge)?.number ?? 0) + 1 });
  const rank = (tone: Tone) => ["bad", "warn", "good", "none"].indexOf(tone);
  const sorted = [...kinds].sort(([, a], [, b]) => rank(a.tone) - rank(b.tone));
  fill(part("#tally"), ...sorted.map(([badge, { tone, number }]) => badgeOf(tone, `${number.toLocaleString("en")} ${badge}`)),
    features.length > 1 && (neighbours.compare ? button("Do they fit?", neighbours.compare) : neighbours.allFit && badgeOf("good", "all fit")));
}

export function showRemarks(selector: string, errors: string[], warnings: string[], file?: string): void {
  const all = [...errors, ...warnings];
  const items = all.slice(0, MAX_REMARKS).map((remark, place) => make("li", { "data-tone": place < errors.length ? "bad" : "warn" }, ...sentence(remark, file)));
  fill(part(selector), ...items, all.length > MAX_REMARKS && make("li", { "data-tone": "none" }, `And ${count(all.length - MAX_REMARKS, "other")}.`));
}
