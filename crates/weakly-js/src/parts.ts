// The module's parts in a browser. Each is deflated and spelt in base64, so there is no fetch to wait for and no asset for a
// bundler to find, and a bundler drops the parts that a program does not reach.

import { inflateSync } from "fflate";
import packedCore from "packed:core";
import packedLayers from "packed:layers";
import packedReports from "packed:reports";
import packedText from "packed:text";
import packedTouches from "packed:touches";

export interface Part {
  name: string;
  bytes(): Uint8Array<ArrayBuffer>;
}

function unpack(base64: string): Uint8Array<ArrayBuffer> {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = letters.charCodeAt(index);
  return inflateSync(bytes);
}

export const core: Part = { name: "core", bytes: () => unpack(packedCore) };
/** `weakly/geojson` has none. */
export const text: Part | undefined = READS_TEXT ? { name: "text", bytes: () => unpack(packedText) } : undefined;
export const reports: Part = { name: "reports", bytes: () => unpack(packedReports) };
export const layers: Part = { name: "layers", bytes: () => unpack(packedLayers) };
export const touches: Part = { name: "touches", bytes: () => unpack(packedTouches) };
