// A WebAssembly instance: the core, joined by its parts as they are called.

import { type Part, core } from "./parts.js";

type Functions = Record<string, (...values: unknown[]) => unknown>;

export interface Exports {
  memory: WebAssembly.Memory;
  numbers(count: number): number;
  bytes(count: number): number;
  run(call: number, flags: number, numberCount: number, optionsLength: number): number;
}

const offered = new Map<string, Part>();
const compiled = new Map<Part, WebAssembly.Module>();

/** Lets the core call into this part. It is compiled only if that happens. */
export function offer(part: Part): void {
  offered.set(part.name, part);
}

export function start(): Exports {
  const started = new Map<string, Functions>();
  const exportsOf = (name: string): Functions => {
    const part = name === core.name ? core : offered.get(name);
    if (!part) throw new WebAssembly.LinkError(`the part "${name}" is missing`);
    const exports = started.get(name) ?? instantiate(part);
    started.set(name, exports);
    return exports;
  };
  const instantiate = (part: Part): Functions => {
    const module = compiled.get(part) ?? new WebAssembly.Module(part.bytes());
    compiled.set(part, module);
    const imports: Record<string, Functions> = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      let target = started.get(from)?.[name];
      (imports[from] ??= {})[name] = target ?? ((...values) => (target ??= exportsOf(from)[name])?.(...values));
    }
    return new WebAssembly.Instance(module, imports).exports as Functions;
  };
  return exportsOf(core.name) as unknown as Exports;
}
