// Cuts the compiled module into a core and parts, so that a program loads and bundles only the code that it can reach.
//
// A part imports the core's memory, table, stack pointer and functions. In the core, each function of a part that it calls or
// lists in its table becomes an import, which `src/engine.ts` passes on. Binaryen's wasm-split does the like, but is not on npm.

import binaryen from "binaryen";

import { SECTIONS, erasePanicPlaces, withoutSections } from "./binary.ts";

/** Where each part begins. It holds all that can be reached from there and not from the core. */
const BEGINNINGS: Record<string, RegExp> = {
  text: /weakly8document8Document(4read|7rewrite)/,
  reports: /weakly_js7reports(7explain|4lint|6survey|4draw)/,
  layers: /weakly_js7reports14check_coverage|weakly_js7mending13make_coverage/,
  touches: /8storable7Storage(5split|7perturb|5nudge)/,
};
/** Functions in the table can be called from anywhere. By their types, those that lead here are called from one part alone. */
const INDIRECT: Record<string, RegExp> = {
  text: /weakly_io(7formats|6driver|\.\.formats|\.\.single|\.\.rewriter|\.\.shared\.\.input)/,
  touches: /microlp|sprs/,
};
/** They never return. No message could leave the module, so a trap serves as well, and spares the code that words one. */
const PANICS = /4core9panicking|(unwrap|expect)_failed|slice_(index|error)_fail|len_mismatch_fail|capacity_overflow|7raw_vec12handle_error|handle_alloc_error|panic_already|panic_access_error/;
/** Only the option `network` leads to these, and the package does not have it. */
const NETWORKS = /weakly_core7network5solve17h|16minimize_network17h|weakly_geo7verdict7network(6decide|8suspects)17h/;

type Graph = Map<string, string[]>;

function read(bytes: Uint8Array): binaryen.Module {
  const module = binaryen.readBinary(bytes);
  const { MutableGlobals, NontrappingFPToInt, SignExt, BulkMemory, BulkMemoryOpt, ReferenceTypes, Multivalue, SIMD128 } = binaryen.Features;
  module.setFeatures(MutableGlobals | NontrappingFPToInt | SignExt | BulkMemory | BulkMemoryOpt | ReferenceTypes | Multivalue | SIMD128);
  return module;
}

function functionsOf(module: binaryen.Module): binaryen.FunctionInfo[] {
  return Array.from({ length: module.getNumFunctions() }, (_, index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)));
}

function withTraps(bytes: Uint8Array): binaryen.Module {
  const module = read(bytes);
  for (const { name, params, results } of functionsOf(module).filter(({ name }) => PANICS.test(name) || NETWORKS.test(name))) {
    module.removeFunction(name);
    module.addFunction(name, params, results, [], module.unreachable());
  }
  binaryen.setOneCallerInlineMaxSize(0);
  module.runPasses(["inlining", "dce", "remove-unused-module-elements"]);
  return module;
}

/** What each function calls, and which are in the table. */
function callsIn(module: binaryen.Module): { graph: Graph; table: string[] } {
  const [head = "", ...functions] = module.emitText().split("\n (func $");
  const all = (text: string, pattern: RegExp) => [...new Set(Array.from(text.matchAll(pattern), (match) => match[1] ?? ""))];
  return {
    graph: new Map(functions.map((text) => [/^\S+/.exec(text)?.[0] ?? "", all(text, /\(call \$([^\s)]+)/g)])),
    table: all(/\(elem \S+ .*/.exec(head)?.[0].replace(/^\(elem \S+/, "") ?? "", / \$([^\s)]+)/g),
  };
}

function reach(graph: Graph, roots: string[], stops: Set<string>): Set<string> {
  const reached = new Set(roots);
  for (const name of reached) graph.get(name)?.forEach((callee) => stops.has(callee) || reached.add(callee));
  return reached;
}

/** The functions of each part, and the part that each beginning belongs to. Two parts may hold the same function. */
function assign(graph: Graph, table: string[]) {
  const homes = new Map<string, string>();
  for (const [part, pattern] of Object.entries(BEGINNINGS)) {
    const names = [...graph.keys()].filter((name) => pattern.test(name));
    if (names.length === 0) throw new Error(`no function begins the part "${part}"; has it been renamed or inlined?`);
    for (const name of names) homes.set(name, part);
  }
  const stops = new Set(homes.keys());
  const exported = ["run", "numbers", "bytes"];
  const direct = reach(graph, exported, stops);
  // The compiler merges equal functions, so the name of one that calls nothing says little.
  const telling = (name: string) => !direct.has(name) && Boolean(graph.get(name)?.length);
  for (const name of table.filter((name) => !stops.has(name) && !/weakly_js/.test(name))) {
    const reached = [...reach(graph, [name], stops)].filter(telling);
    const part = Object.entries(INDIRECT).find(([, pattern]) => reached.some((name) => pattern.test(name)))?.[0];
    if (part) homes.set(name, part);
  }
  const core = reach(graph, [...exported, ...table.filter((name) => !homes.has(name))], stops);
  for (const name of core) homes.set(name, "core");
  const own = (part: string) => [...homes].filter(([, home]) => home === part).map(([name]) => name);
  const parts = Object.keys(BEGINNINGS).map((part) => [part, reach(graph, own(part), new Set([...stops, ...core]))] as const);
  return { homes, parts: new Map([["core", core], ...parts]) };
}

function optimized(edited: binaryen.Module): Uint8Array {
  // Reading it again gives the table's entries the types of the imports that they now name.
  const module = read(edited.emitBinary());
  edited.dispose();
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  binaryen.setOneCallerInlineMaxSize(60);
  // The stack comes first in memory, and grows down, so no data has a low address.
  binaryen.setLowMemoryUnused(true);
  module.optimize();
  // Instances of one generic function are alike, and gzip sees that only if they are near each other.
  module.runPasses(["reorder-functions-by-name", "strip-producers", "strip-target-features"]);
  if (!module.validate()) throw new Error("a part is not valid WebAssembly");
  const bytes = withoutSections(module.emitBinary(), [SECTIONS.custom]);
  module.dispose();
  return bytes;
}

/** The modules by name. */
export function cut(compiled: Buffer): Map<string, Uint8Array> {
  erasePanicPlaces(compiled);
  binaryen.setDebugInfo(true);
  const whole = withTraps(compiled);
  const bytes = whole.emitBinary();
  const { graph, table } = callsIn(whole);
  const { homes, parts } = assign(graph, table);
  const importsOf = (part: string, own: Set<string>) =>
    [...own].flatMap((name) => graph.get(name) ?? []).concat(part === "core" ? table : []).filter((name) => !own.has(name));
  const shared = [...new Set([...parts].flatMap(([part, own]) => importsOf(part, own)))];
  const ids = new Map(shared.map((name, index) => [name, index.toString(36)]));

  return new Map([...parts].map(([part, own]) => {
    const module = read(part === "core" ? bytes : withoutSections(bytes, [SECTIONS.elements, SECTIONS.data, SECTIONS.dataCount]));
    const exports = Array.from({ length: module.getNumExports() }, (_, index) => binaryen.getExportInfo(module.getExportByIndex(index)));
    for (const { name, kind } of exports) if (part !== "core" || kind === binaryen.ExternalGlobal) module.removeExport(name);
    const imports = new Set(importsOf(part, own));
    for (const { name, params, results } of functionsOf(module)) {
      const [home, id] = [homes.get(name), ids.get(name)];
      if (!own.has(name)) module.removeFunction(name);
      if (home && id && imports.has(name)) module.addFunctionImport(name, home, id, params, results);
      if (home === part && id) module.addFunctionExport(name, id);
    }
    if (part === "core") {
      module.addTableExport("0", "_table");
      module.addGlobalExport("__stack_pointer", "_stack");
    } else {
      module.addMemoryImport("0", "core", "memory");
      module.addTableImport("0", "core", "_table");
      module.addGlobalImport("__stack_pointer", "core", "_stack", binaryen.i32, true);
    }
    return [part, optimized(module)];
  }));
}
