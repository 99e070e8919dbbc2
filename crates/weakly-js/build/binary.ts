// The little of WebAssembly's binary format that Binaryen has no call for.

export const SECTIONS = { custom: 0, elements: 9, data: 11, dataCount: 12 };

/** A LEB128 number, and where it ends. */
function numberAt(bytes: Uint8Array, start: number): [number, number] {
  let [value, end, byte] = [0, start, 0x80];
  for (let shift = 0; byte & 0x80; shift += 7) value |= ((byte = bytes[end++] ?? 0) & 0x7f) << shift;
  return [value, end];
}

function* sectionsOf(bytes: Uint8Array) {
  for (let start = 8; start < bytes.length; ) {
    const [size, body] = numberAt(bytes, start + 1);
    yield { id: bytes[start] ?? 0, start, body, end: body + size };
    start = body + size;
  }
}

export function withoutSections(bytes: Uint8Array, ids: number[]): Uint8Array {
  const kept = [...sectionsOf(bytes)].filter(({ id }) => !ids.includes(id));
  return Buffer.concat([bytes.subarray(0, 8), ...kept.map(({ start, end }) => bytes.subarray(start, end))]);
}

/** Zeroes the file, line and column of every panic. Nothing reads them, and they name the builder's folders. */
export function erasePanicPlaces(bytes: Buffer): void {
  const data = [...sectionsOf(bytes)].find(({ id }) => id === SECTIONS.data);
  if (!data) throw new Error("the module has no data");
  // The first segment is the read-only one: a flag, `i32.const`, its address, `end`, and its size.
  const [address, end] = numberAt(bytes, numberAt(bytes, data.body)[1] + 2);
  const [size, start] = numberAt(bytes, end + 1);
  const segment = bytes.subarray(start, start + size);
  const erased: [number, number][] = [];
  for (let place = 0; place + 16 <= size; place += 4) {
    const [name, length] = [segment.readUInt32LE(place) - address, segment.readUInt32LE(place + 4)];
    if (name >= 0 && length < 500 && /^[^\0]*[/\\]\w+\.rs\0$/.test(segment.toString("latin1", name, name + length + 1))) {
      erased.push([place, place + 16], [name, name + length]);
    }
  }
  for (const [from, to] of erased) segment.fill(0, from, to);
}
