// The two panes, before and after, which share one view.

import type { View } from "weakly";

import type { Client } from "./client.ts";
import { find, part } from "./dom.ts";
import { type Movable, listen } from "./gestures.ts";
import { type Box, NO_BOX, covers, detailAt, union } from "./outline.ts";
import { Painter } from "./paint.ts";
import { summarize } from "./words.ts";
import type { Change, Feature } from "./worker.ts";

/** A place is zoomed in on if the next vertex would be fewer pixels away than the first of these, until it is the second. */
const [CRAMPED, ROOMY] = [24, 70];
/** How many milliseconds the view must rest before the chosen feature is drawn apart. */
const REST = 120;
/** A picture of more vertices is only shifted and stretched during a gesture, and is painted again at rest. */
const HEAVY = 8000;

const ruleOf = ({ fill }: Feature) => (fill === "winding" ? "nonzero" : "evenodd");

export class Stage implements Movable {
  private features: Feature[] = [];
  private changes: Change[] = [];
  private chosen: Feature | undefined;
  private center: [number, number] = [0, 0];
  private zoom = 1;
  private up = 1;
  /** How the view was chosen, to be done again when the panes change size. A gesture ends it. */
  private framing: (() => void) | undefined;
  /** The view that the canvases hold, if that was heavy. */
  private heavy: View | undefined;
  private frame = 0;
  private rest = 0;
  /** Counts changes to what the close-up shows, so that a late one is dropped. */
  private version = 0;
  private readonly panes = part("#panes");
  private readonly closeUp = part(".close-up");

  constructor(private readonly looker: Client, private readonly onChoose: (feature: Feature) => void) {
    listen(this.panes, this);
    const observer = new ResizeObserver(() => (this.framing ? this.framing() : this.moved()));
    for (const pane of this.panes.children) observer.observe(pane);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.repaint());
  }

  show(features: Feature[]): void {
    [this.features, this.chosen] = [features, undefined];
    // Only pictures have a rule for filling, and their y runs down.
    this.up = features.some(({ fill }) => fill) ? -1 : 1;
    this.closeUp.classList.toggle("flipped", this.up < 0);
    this.showAll();
  }

  showChanges(changes: Change[]): void {
    this.changes = changes;
    this.repaint();
  }

  choose(feature: Feature): void {
    this.chosen = feature;
    this.showFault();
  }

  showAll(): void {
    this.frameBy(() => this.fit(this.features.reduce((box, { outline }) => union(box, outline.box), NO_BOX)));
  }

  showFeature(): void {
    this.frameBy(() => this.fit(this.chosen?.outline.box ?? NO_BOX));
  }

  showFault(place?: [number, number]): void {
    const { chosen } = this;
    const at = place ?? (chosen && (summarize(chosen).at ?? chosen.notes?.[0]?.at));
    const detail = chosen && at ? detailAt(chosen.outline, at) : Infinity;
    this.frameBy(() => {
      this.fit(chosen?.outline.box ?? NO_BOX);
      if (at && (place ?? detail * this.zoom < CRAMPED)) [this.center, this.zoom] = [at, Math.max(this.zoom, ROOMY / detail)];
    });
  }

  pan(x: number, y: number): void {
    [this.center, this.framing] = [this.place([-x, -y]), undefined];
    this.moved();
  }

  scale(factor: number, about: [number, number] = [0, 0]): void {
    this.center = this.place(about);
    this.zoom = Math.min(Math.max(this.zoom * factor, 1e-300), 1e300);
    this.pan(...about);
  }

  tap(at: [number, number]): void {
    const feature = this.features.findLast(({ outline }) => covers(outline, this.place(at)));
    if (feature && feature !== this.chosen) this.onChoose(feature);
  }

  hover(at: [number, number] | undefined): void {
    const digits = Math.min(Math.max(Math.ceil(Math.log10(this.zoom)), 0), 20);
    part("#pointer").textContent = at ? this.place(at).map((value) => value.toFixed(digits)).join(", ") : "";
  }

  private place([x, y]: [number, number]): [number, number] {
    return [this.center[0] + x / this.zoom, this.center[1] - (this.up * y) / this.zoom];
  }

  private viewOf(pane: Element | undefined): View {
    return { center: this.center, zoom: this.zoom, width: pane?.clientWidth ?? 0, height: pane?.clientHeight ?? 0 };
  }

  private fit([west, south, east, north]: Box): void {
    if (west > east) return;
    const { width, height } = this.viewOf([...this.panes.children].find((pane) => pane.clientWidth > 0));
    const zoom = 0.38 * Math.min(width / (east / 2 - west / 2), height / (north / 2 - south / 2));
    [this.center, this.zoom] = [[west / 2 + east / 2, south / 2 + north / 2], zoom > 0 && zoom < Infinity ? zoom : 1];
  }

  private frameBy(choose: () => void): void {
    this.framing = () => {
      choose();
      this.moved();
    };
    this.framing();
  }

  private moved(): void {
    this.version++;
    this.closeUp.replaceChildren();
    const stretched = this.framing ? undefined : this.heavy;
    if (stretched) this.stretch(stretched);
    else this.repaint();
    clearTimeout(this.rest);
    this.rest = window.setTimeout(() => {
      if (stretched) this.repaint();
      void this.drawApart();
    }, REST);
  }

  private stretch({ center, zoom }: View): void {
    const [x, y] = [(center[0] - this.center[0]) * this.zoom, (this.center[1] - center[1]) * this.zoom * this.up];
    for (const canvas of this.panes.querySelectorAll("canvas")) canvas.style.transform = `translate(${x}px, ${y}px) scale(${this.zoom / zoom})`;
  }

  private async drawApart(): Promise<void> {
    const [{ chosen, version }, view] = [this, this.viewOf(part("#before"))];
    if (!chosen?.verdict || chosen.verdict === "empty" || view.width === 0) return;
    // Without a close-up, the canvas still shows the feature as it is.
    const svg = await this.looker.ask("closeUp", chosen.index, view).catch(() => undefined);
    if (!svg || version !== this.version) return;
    // It holds only numbers. Its style sheet gives way to the page's.
    this.closeUp.replaceChildren(new DOMParser().parseFromString(svg.replace(/<style>.*?<\/style>/s, ""), "image/svg+xml").documentElement);
    this.repaint();
  }

  private repaint(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      const style = getComputedStyle(this.panes);
      const colors = Object.fromEntries(["accent", "bad", "warn", "good", "none"].map((name) => [name, style.getPropertyValue(`--${name}`)]));
      const color = (name: string) => colors[name] ?? "";
      this.heavy = undefined;
      for (const [id, paint] of [["#before", this.paintBefore.bind(this)], ["#after", this.paintAfter.bind(this)]] as const) {
        const view = this.viewOf(part(id));
        if (view.width === 0) continue;
        const painter = new Painter(find(`${id} canvas`, HTMLCanvasElement), view, this.up);
        paint(painter, color);
        if (painter.work > HEAVY) this.heavy = view;
      }
    });
  }

  private paintBefore(painter: Painter, color: (name: string) => string): void {
    const others = this.features.filter((feature) => feature !== this.chosen).map((feature) => ({ feature, ...summarize(feature) }));
    for (const { feature, tone } of others) {
      painter.outline(feature.outline, { color: color(tone === "good" ? "none" : tone), fill: 0.1, line: 0.8, rule: ruleOf(feature) });
    }
    for (const { at, tone } of others) if (at && tone !== "good") painter.mark(at, color(tone), false);
    if (!this.chosen) return;
    const has = (selector: string) => this.closeUp.querySelector(selector) !== null;
    painter.outline(this.chosen.outline, { color: color("accent"), fill: has(".area") ? 0 : 0.16, line: has("svg") ? 0 : 1.5, rule: ruleOf(this.chosen) });
    const { at, tone } = summarize(this.chosen);
    if (at && !has(".fault")) painter.mark(at, color(tone), true);
  }

  private paintAfter(painter: Painter, color: (name: string) => string): void {
    for (const [index, { outline, action }] of this.changes.entries()) {
      const feature = this.features[index];
      if (!feature) continue;
      const isChosen = feature === this.chosen;
      const tone = action === "left" ? "bad" : action === "repaired" || isChosen ? "good" : "none";
      const emphasis = isChosen ? { fill: 0.2, line: 2, hasDots: true } : { fill: 0.1, line: 0.8 };
      painter.outline(outline ?? feature.outline, { color: color(tone), rule: ruleOf(feature), ...emphasis });
    }
  }
}
