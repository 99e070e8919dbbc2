// The module's memory, which the package does not show.

import assert from "node:assert/strict";
import { test } from "node:test";

import { WeaklyError, check, explain, isValid, makeValid } from "weakly";

import { TIE_WKT, spike, tie } from "./shapes.ts";

const memories: WebAssembly.Memory[] = [];
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(module: WebAssembly.Module, imports?: WebAssembly.Imports) {
    super(module, imports);
    if (this.exports.memory instanceof WebAssembly.Memory) memories.push(this.exports.memory);
  }
};

test("memory does not grow over a million calls", () => {
  const work = (thousands: number) => {
    for (let round = 0; round < thousands; round++) {
      for (let call = 0; call < 495; call++) assert.ok(!isValid(tie) && check(spike) === "weakly-simple");
      for (const shape of [tie, spike, TIE_WKT, tie.coordinates]) assert.notEqual(makeValid(shape), explain(shape));
      for (const text of ["POLYGON((0 0,x))", "<kml>"]) assert.throws(() => check(text), WeaklyError);
    }
    return memories.map(({ buffer }) => buffer.byteLength);
  };
  const before = work(10);
  assert.equal(before.length, 1);
  assert.deepEqual(work(1000), before);
});

test("when memory runs out, the next call starts afresh", () => {
  check(tie);
  const memory = memories.at(-1);
  assert.ok(memory);
  // Pages that are never touched take no real memory.
  memory.grow(65536 - memory.buffer.byteLength / 65536);
  assert.throws(() => check(" ".repeat(8 << 20) + TIE_WKT), { name: "WeaklyError", message: /more memory/ });
  assert.equal(check(tie), "not-weakly-simple");
});
