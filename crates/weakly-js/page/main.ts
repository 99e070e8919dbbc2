// The page's state, and what each control does to it.

import type { Text } from "weakly";

import * as choices from "./choices.ts";
import { Client } from "./client.ts";
import { button, copy, fill, find, make, part, setText, toast } from "./dom.ts";
import { EXAMPLES } from "./examples.ts";
import { showFinding, showMessage, showRemarks, showTally } from "./finding.ts";
import { List } from "./list.ts";
import { type Source, blobOf, fromFile, fromLink, shortText, toLink } from "./source.ts";
import { Stage } from "./stage.ts";
import { count, describeChange, summarize } from "./words.ts";
import type { Change, Feature } from "./worker.ts";

/** The most that a text box is given. */
const MAX_SHOWN = 100_000;
const EXTENSIONS: Record<string, string> = { "geojsonseq": "geojsonl", "json-points": "json", "coco": "json", "pasted": "txt", "hexwkb": "hex" };

const [looker, mender] = [new Client(), new Client()];
const [stage, list] = [new Stage(looker, choose), new List(choose)];
const textBox = find("#text", HTMLTextAreaElement);
const invitation = textBox.placeholder;
const onlyFaults = find("#only-faults", HTMLInputElement);

let source: Source = { text: "" };
let format = "txt";
let features: Feature[] = [];
let chosen: Feature | undefined;
let changes: Change[] = [];
let output: Text | undefined;
/** Whether the features were last looked at as a layer. */
let wasLayer = false;
/** Counts what the user has given, so that a file which is slow to read does not replace something newer. */
let turn = 0;

const isFaulty = (feature: Feature) => ["bad", "warn"].includes(summarize(feature).tone);
const isLayer = () => choices.repair() === "makeCoverage";
const isBlank = () => typeof source.text === "string" && !/\S/.test(source.text);
const inputName = () => source.name ?? `shape.${EXTENSIONS[format] ?? format}`;
const outputName = () => `mended-${inputName().replace(/\.gz$/i, "")}`;
const setBusy = (selectors: string[], isBusy: boolean) => selectors.forEach((selector) => (part(selector).ariaBusy = String(isBusy)));

function showList(): void {
  list.show(onlyFaults.checked ? features.filter(isFaulty) : features, chosen);
}

function showChange(): void {
  part("#after-words").textContent = describeChange(chosen && changes[chosen.index]);
}

function choose(feature: Feature): void {
  chosen = feature;
  showList();
  showChange();
  showFinding(feature, { apply, show: (at) => stage.showFault(at) });
  stage.choose(feature);
}

function apply(fix: Record<string, unknown>): void {
  choices.assign({ repair: isLayer() ? "makeCoverage" : "makeValid", ...fix });
  void mend();
}

function compareNeighbours(): void {
  choices.assign({ repair: "makeCoverage" });
  take(source);
}

function showFeatures(found: Feature[], warnings: string[], allFit = false): void {
  [features, chosen] = [found, undefined];
  setBusy(["#stage", "#features"], false);
  showRemarks("#source-remarks", [], warnings);
  showTally(features, { allFit, compare: wasLayer ? undefined : compareNeighbours });
  showList();
  showChange();
  stage.show(features);
}

function refuse({ message }: Error): void {
  showFeatures([], []);
  showMessage("The page cannot read this", message, choices.quotedPath(source.name ?? "FILE"));
  if (/\b(format|points|\w+Column|decimalComma)\b/.test(message)) find("#how", HTMLDetailsElement).open = true;
}

async function look(index?: number): Promise<void> {
  looker.abandon();
  wasLayer = isLayer();
  part("#read-as").textContent = "How to read it";
  if (isBlank()) {
    showFeatures([], []);
    showMessage("Paste a shape, or drop a file", "You will see what is wrong with it, where, and what it would become.");
    return;
  }
  setBusy(["#stage", "#features"], true);
  try {
    const layer = wasLayer ? { gap: Number(choices.valuesOf(choices.mending).gap) || undefined } : undefined;
    const found = await looker.ask("look", source.text, choices.valuesOf(choices.reading), layer);
    format = found.format;
    part("#read-as").textContent = `Read as ${format}`;
    showCommand();
    showFeatures(found.features, found.warnings, found.allFit);
    const first = features[index ?? -1] ?? features.find(isFaulty) ?? features.find(({ notes }) => notes?.length) ?? features[0];
    if (first) choose(first);
    else showMessage("There is no feature in it", `It was read as ${format}.`);
    // A mere note is no reason to hide the rest of a layer.
    if (features.length > 1 && !features[index ?? -1] && !features.some(isFaulty)) stage.showAll();
    if (/\bpoints: "/.test(first?.error ?? "")) find("#how", HTMLDetailsElement).open = true;
  } catch (error) {
    refuse(error as Error);
  }
}

function showCommand(): void {
  const line = source.name === undefined ? shortText(source.text, 160)?.trim() : undefined;
  part("#command").textContent = line && !/[\\\p{Cc}]|^-/u.test(line)
    ? `echo ${choices.quoted(line)} | ${choices.command()}`
    : `${choices.command()} ${choices.quotedPath(inputName())} > ${choices.quoted(outputName())}`;
}

function showResult(text: Text | undefined, made: Change[], errors: string[], warnings: string[]): void {
  [output, changes] = [text, made];
  const number = (action: string) => made.filter((change) => change.action === action).length;
  const outcome = `${number("repaired").toLocaleString("en")} of ${count(made.length, "feature")} changed`;
  part("#outcome").textContent = text === undefined ? "" : number("left") ? `${outcome}, ${number("left")} could not be` : outcome;
  const shown = text && (shortText(text, MAX_SHOWN) ?? `${count(text.length, typeof text === "string" ? "character" : "byte")}, ready to save.`);
  setText(find("#output", HTMLTextAreaElement), shown ?? "");
  for (const id of ["#copy", "#save"]) find(id, HTMLButtonElement).disabled = text === undefined;
  setBusy(["#mend"], false);
  showRemarks("#mend-remarks", errors, warnings, choices.quotedPath(source.name ?? "FILE"));
  showChange();
  stage.showChanges(changes);
}

async function mend(): Promise<void> {
  mender.abandon();
  showCommand();
  showResult(undefined, [], [], []);
  if (isBlank()) return;
  setBusy(["#mend"], true);
  try {
    const made = await mender.ask("mend", source.text, choices.repair(), { ...choices.valuesOf(choices.reading), ...choices.valuesOf(choices.mending) });
    showResult(made.output, made.changes, made.errors, made.warnings);
  } catch (error) {
    showResult(undefined, [], [(error as Error).message], []);
  }
}

function take(given: Source, index?: number): void {
  turn++;
  source = given;
  void look(index);
  void mend();
}

/** As `take`, for what was not typed. */
function load(given: Source, index?: number): void {
  const shown = shortText(given.text, MAX_SHOWN);
  setText(textBox, shown ?? "");
  textBox.placeholder = shown === undefined ? `${given.name ?? "What was pasted"}: ${count(blobOf(given.text).size, "byte")}, not shown here` : invitation;
  take(given, index);
}

async function loadLater(given: Promise<Source>, name?: string, index?: number): Promise<void> {
  const mine = ++turn;
  const loaded = await given.catch((error: unknown) => error as Error);
  if (mine !== turn) return;
  load(loaded instanceof Error ? { text: "", ...(name && { name }) } : loaded, index);
  if (loaded instanceof Error) refuse(loaded);
}

function openFile(files: FileList | null | undefined): void {
  // Of a shapefile's parts, this is the one that can be named.
  const file = [...(files ?? [])].find(({ name }) => /\.shp$/i.test(name)) ?? files?.[0];
  if (!file) return;
  if (files?.[1]) toast(`One file at a time: this is ${file.name}.`);
  choices.dropLent();
  choices.reading.reset();
  void loadLater(fromFile(file), file.name);
}

function paste(text: string): void {
  choices.dropLent();
  if (source.name !== undefined) choices.reading.reset();
  load({ text });
}

/** Whether the address holds a shape. */
function followLink(): boolean {
  const values = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  if (!("shape" in values || "packed" in values)) return false;
  choices.reset(values);
  void loadLater(fromLink(values), undefined, Number(values.feature));
  return true;
}

function showExample({ text, values = {} }: (typeof EXAMPLES)[number]): void {
  choices.reset(values);
  load({ text });
}

/** Waits for a pause in typing. */
function onEdit(element: Element, action: () => void): void {
  let timer = 0;
  element.addEventListener("submit", (event) => event.preventDefault());
  element.addEventListener("input", () => {
    clearTimeout(timer);
    timer = window.setTimeout(action, 150);
  });
}

function compare(): void {
  part("#panes").dataset.compare = find("#compare :checked", HTMLInputElement).value;
}

onEdit(textBox, () => {
  textBox.placeholder = invitation;
  take({ text: textBox.value });
});
onEdit(choices.reading, () => take(source, chosen?.index));
choices.mending.addEventListener("input", choices.arrange);
onEdit(choices.mending, () => {
  // Turning to the neighbours goes to the first misfit, unless a fault is being looked at.
  if (isLayer() || wasLayer) void look(wasLayer || (chosen && isFaulty(chosen)) ? chosen?.index : undefined);
  void mend();
});
onlyFaults.addEventListener("change", showList);
part("#compare").addEventListener("change", compare);
const picker = find("#file", HTMLInputElement);
picker.addEventListener("change", () => {
  openFile(picker.files);
  picker.value = "";
});

const clicks: Record<string, () => unknown> = {
  "#open": () => picker.click(),
  "#zoom-fault": () => stage.showFault(),
  "#zoom-feature": () => stage.showFeature(),
  "#zoom-all": () => stage.showAll(),
  "#zoom-in": () => stage.scale(2),
  "#zoom-out": () => stage.scale(0.5),
  "#copy-command": () => copy(part("#command").textContent, "Command"),
  "#copy": () => {
    const text = shortText(output ?? "", Infinity);
    if (text === undefined) toast("The result is not text. Save it instead.");
    else void copy(text, "Result");
  },
  "#save": () => {
    const href = URL.createObjectURL(new Blob([blobOf(output ?? "")], { type: "application/octet-stream" }));
    make("a", { href, download: outputName() }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
  "#share": async () => {
    const link = await toLink(source, { ...choices.all(), ...(chosen?.index ? { feature: String(chosen.index) } : {}) });
    if (link) {
      history.replaceState(null, "", link);
      await copy(link, "Link");
    } else {
      toast("This is too large for a link. Paste just the feature that you want to show.");
    }
  },
};
for (const [selector, action] of Object.entries(clicks)) part(selector).addEventListener("click", () => void action());
fill(part("#examples"), ...EXAMPLES.map((example) => button(example.label, () => showExample(example))));

// A paste replaces an example, and goes to the text box from anywhere but another field.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const isInField = event.target instanceof HTMLInputElement && event.target.type === "text";
  const isEdit = event.target === textBox && text.length <= MAX_SHOWN && !EXAMPLES.some((example) => example.text === textBox.value);
  if (isInField || isEdit) return;
  event.preventDefault();
  if (event.clipboardData?.files.length) openFile(event.clipboardData.files);
  else if (text) paste(text);
});
const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;
document.addEventListener("dragover", (event) => {
  if (hasFiles(event)) event.preventDefault();
  document.body.classList.toggle("dropping", hasFiles(event));
});
document.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (hasFiles(event)) event.preventDefault();
  openFile(event.dataTransfer?.files);
});
addEventListener("hashchange", followLink);

if (matchMedia("(max-width: 639px)").matches) find("#compare [value=before]", HTMLInputElement).checked = true;
compare();
if (!followLink() && EXAMPLES[0]) showExample(EXAMPLES[0]);
