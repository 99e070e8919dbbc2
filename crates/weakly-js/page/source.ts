// What the user gave: text, a file or a link.

import type { Text } from "weakly";

import type { Values } from "./choices.ts";

export interface Source {
  text: Text;
  /** Of a file. */
  name?: string;
}

const MAX_FILE_BYTES = 200 << 20;
/** Bug trackers and mail programs cut longer ones. */
const MAX_LINK_LENGTH = 8000;
const MAX_LINKED_BYTES = 10 << 20;

export const blobOf = (text: Text) => new Blob([text as BlobPart]);

async function bytesOf(stream: ReadableStream<Uint8Array>, limit: number): Promise<Uint8Array> {
  let length = 0;
  const limited = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      if ((length += chunk.length) > limit) next.terminate();
      else next.enqueue(chunk);
    },
  });
  const bytes = await new Response(stream.pipeThrough(limited)).arrayBuffer().catch(() => {
    throw new Error("it is damaged or cut short, or is a folder");
  });
  if (length > limit) throw new Error(`it is past the page's limit of ${limit >> 20} MB; the command has no such limit: \`weakly check FILE\``);
  return new Uint8Array(bytes);
}

export async function fromFile(file: File): Promise<Source> {
  const isGzip = (await bytesOf(file.slice(0, 2).stream(), 2)).join() === "31,139";
  return { name: file.name, text: await bytesOf(isGzip ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream(), MAX_FILE_BYTES) };
}

/** All is in the fragment, which a browser sends to no server. Undefined if the shape is too large. */
export async function toLink({ text }: Source, values: Values): Promise<string | undefined> {
  if (text.length > MAX_LINKED_BYTES / 3) return undefined;
  const bytes = await bytesOf(blobOf(text).stream().pipeThrough(new CompressionStream("deflate-raw")), MAX_FILE_BYTES);
  if (bytes.length > MAX_LINK_LENGTH) return undefined;
  const packed = btoa(String.fromCharCode(...bytes)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const link = new URL(location.href);
  link.hash = new URLSearchParams([...Object.entries(values).map(([name, value]) => [name, String(value)]), ["packed", packed]]).toString();
  return link.href.length <= MAX_LINK_LENGTH ? link.href : undefined;
}

/** A link that is written by hand has its text in `shape`. */
export async function fromLink({ shape, packed = "" }: Record<string, string | undefined>): Promise<Source> {
  if (shape !== undefined) return { text: shape };
  const letters = /^[\w-]*$/.test(packed) && packed.length % 4 !== 1 ? atob(packed.replaceAll("-", "+").replaceAll("_", "/")) : "";
  const stream = blobOf(Uint8Array.from(letters, (letter) => letter.charCodeAt(0))).stream();
  return { text: await bytesOf(stream.pipeThrough(new DecompressionStream("deflate-raw")), MAX_LINKED_BYTES) };
}

/** The text, unless it is too long for a text box to stay quick, or is binary. WKB can happen to be UTF-8, but always has a NUL. */
export function shortText(text: Text, limit: number): string | undefined {
  if (text.length > limit) return undefined;
  try {
    if (typeof text === "string") return text;
    return text.includes(0) ? undefined : new TextDecoder("utf-8", { fatal: true }).decode(text);
  } catch {
    return undefined;
  }
}
