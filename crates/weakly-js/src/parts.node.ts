// The module's parts in Node, where each is read when it is first needed. The build puts this in the place of `parts.ts`.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import type { Part } from "./parts.js";

const file = (name: string): Part => ({ name, bytes: () => readFileSync(join(__dirname, "wasm", `${name}.wasm`)) });

export const [core, text, reports, layers, touches] = ["core", "text", "reports", "layers", "touches"].map(file);
