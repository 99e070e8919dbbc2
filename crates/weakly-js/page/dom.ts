// Making elements. Strings only ever become text nodes, so users' text stays text.

type Child = Node | string | false | undefined;

export function find<Found extends Element>(selector: string, kind: new () => Found): Found {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return found;
}

export const part = (selector: string) => find(selector, HTMLElement);

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function make(tag: string, attributes: Record<string, string>, ...children: Child[]): HTMLElement {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  fill(element, ...children);
  return element;
}

export function button(label: string, action: () => void): HTMLElement {
  const element = make("button", { type: "button" }, label);
  element.addEventListener("click", action);
  return element;
}

/** A message of the package's, with what stands in backticks set as code. `file` takes the place of FILE, and may have backticks itself. */
export function withCode(message: string, file = "FILE"): Child[] {
  const texts = message.split("`").map((text) => text.replace(/\bFILE\b/g, () => file));
  return texts.map((text, index) => (index % 2 ? make("code", {}, text) : text));
}

/** A few lines are wrapped, and more keep a row each. */
export function setText(box: HTMLTextAreaElement, text: string): void {
  box.wrap = text.split("\n", 5).length > 4 ? "off" : "soft";
  box.value = text;
}

let toastTimer = 0;

export function toast(message: string): void {
  part("#toast").textContent = message;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (part("#toast").textContent = ""), 4000);
}

export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(`${what} copied.`);
  } catch {
    toast("The browser does not let this page copy. Select the text, and copy it yourself.");
  }
}
