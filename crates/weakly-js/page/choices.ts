// The two forms of options: as the package takes them, as the command does, and as a link holds them.

import { find } from "./dom.ts";
import type { Repair } from "./worker.ts";

export type Values = Record<string, string | true>;

export const reading = find("#reading", HTMLFormElement);
export const mending = find("#mending", HTMLFormElement);
const fieldsOf = (form: HTMLFormElement) => [...form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]")];

export const repair = () => find("[name=repair]", HTMLSelectElement).value as Repair;

/** Hides the options that the chosen repair lacks. */
export function arrange(): void {
  for (const label of mending.querySelectorAll<HTMLElement>("[data-for]")) label.hidden = !label.dataset.for?.split(" ").includes(repair());
}

/** Numbers stay as they were typed. The package reads and checks them as the command does. */
export function valuesOf(form: HTMLFormElement): Values {
  const fields = fieldsOf(form).filter((field) => field.name !== "repair" && !field.closest("[hidden]"));
  const valueOf = (field: (typeof fields)[number]) => (field instanceof HTMLInputElement && field.type === "checkbox" ? field.checked : field.value.trim());
  return Object.fromEntries(fields.map((field) => [field.name, valueOf(field)]).filter(([, value]) => value)) as Values;
}

/** A value that a menu lacks is passed over. */
export function assign(values: Record<string, unknown>): void {
  for (const field of [reading, mending].flatMap(fieldsOf).filter(({ name }) => name in values)) {
    const value = String(values[field.name]);
    if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = value === "true";
    else if (field instanceof HTMLInputElement || [...field.options].some((option) => option.value === value)) field.value = value;
  }
  arrange();
}

/** The options that an example or a link came with. */
let lent: string[] = [];

export function reset(values: Record<string, unknown>): void {
  reading.reset();
  mending.reset();
  assign(values);
  lent = Object.keys(values);
}

/** Clears the options that came with the last shape, since they may harm another. Those that the user set stay. */
export function dropLent(): void {
  reset(Object.fromEntries(Object.entries(all()).filter(([name]) => !lent.includes(name))));
  lent = [];
}

export const all = (): Values => ({ ...(repair() === "makeValid" ? {} : { repair: repair() }), ...valuesOf(reading), ...valuesOf(mending) });

export const quoted = (word: string) => (/^[\w./,:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
export const quotedPath = (name: string) => quoted(name.startsWith("-") ? `./${name}` : name);

const COMMANDS: Record<Repair, string> = {
  makeValid: "make-valid",
  makeCoverage: "make-coverage",
  split: "repair",
  nudge: "repair --method nudge",
  perturb: "repair --method perturb",
};

/** The command with its flags, but without its input. */
export function command(): string {
  const flags = Object.entries({ ...valuesOf(reading), ...valuesOf(mending) }).map(([name, value]) => {
    const flag = name === "format" ? "--from" : `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === true ? flag : `${flag}${value.startsWith("-") ? "=" : " "}${quoted(value)}`;
  });
  return ["weakly", COMMANDS[repair()], ...flags].join(" ");
}
