// The list of features. Only the rows in sight exist, so it can be of any length.

import { fill, make, part } from "./dom.ts";
import { NOTES, nameOf, summarize } from "./words.ts";
import type { Feature } from "./worker.ts";

/** In pixels, as in `layout.css`. */
const ROW = 50;

export class List {
  private features: Feature[] = [];
  private chosen: Feature | undefined;
  private readonly box = part("#list");
  private readonly rows = part("#list > div");

  constructor(private readonly onChoose: (feature: Feature) => void) {
    this.box.addEventListener("scroll", () => this.render());
    new ResizeObserver(() => this.render()).observe(this.box);
    this.rows.addEventListener("click", ({ clientY }) => this.pick(Math.floor((clientY - this.rows.getBoundingClientRect().top) / ROW)));
    this.box.addEventListener("keydown", (event) => {
      const [place, page] = [this.place(), Math.ceil(this.box.clientHeight / ROW)];
      const next = { ArrowDown: place + 1, ArrowUp: place - 1, PageDown: place + page, PageUp: place - page, Home: 0, End: Infinity }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      this.pick(next);
    });
  }

  show(features: Feature[], chosen: Feature | undefined): void {
    [this.features, this.chosen] = [features, chosen];
    this.rows.style.height = `${features.length * ROW}px`;
    const top = Math.max(this.place(), 0) * ROW;
    this.box.scrollTop = Math.min(top, Math.max(this.box.scrollTop, top + ROW - this.box.clientHeight));
    this.render();
  }

  private place(): number {
    return this.chosen ? this.features.indexOf(this.chosen) : -1;
  }

  private pick(place: number): void {
    const feature = this.features[Math.min(Math.max(place, 0), this.features.length - 1)];
    if (feature) this.onChoose(feature);
  }

  private render(): void {
    const first = Math.max(Math.floor(this.box.scrollTop / ROW) - 2, 0);
    const rows = this.features.slice(first, first + Math.ceil(this.box.clientHeight / ROW) + 5).map((feature, offset) => {
      const { tone, badge, headline } = summarize(feature);
      const notes = feature.notes?.map(({ kind }) => NOTES[kind]) ?? [];
      const row = make("div", {
        "id": `feature-${feature.index}`,
        "role": "option",
        "aria-selected": String(feature === this.chosen),
        "aria-posinset": String(first + offset + 1),
        "aria-setsize": String(this.features.length),
      },
      make("b", {}, nameOf(feature)),
      make("small", {}, (tone === "good" && notes.length > 0 ? notes : [headline, ...notes]).join(" · ")),
      make("span", { "class": "badge", "data-tone": tone }, badge));
      row.style.top = `${(first + offset) * ROW}px`;
      return row;
    });
    fill(this.rows, ...rows);
    this.box.setAttribute("aria-activedescendant", this.chosen ? `feature-${this.chosen.index}` : "");
  }
}
