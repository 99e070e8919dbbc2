// The WebAssembly instance: started on first use, joined by its parts as they are called, and replaced after a trap.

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
let running: Exports | undefined;

/** Lets the core call into this part. It is compiled only if that happens. */
export function offer(part: Part): void {
  offered.set(part.name, part);
}

function start(): Exports {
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

export function instance(): Exports {
  return (running ??= start());
}

/** The next call starts afresh. That is the only way to give memory back, and the only safe one after a trap. */
export function discard(): void {
  running = undefined;
}
