/** A shape that cannot be read, judged or mended, or a wrong option. The module works on afterwards. */
export class WeaklyError extends Error {
  override name = "WeaklyError";
  /** The feature's place in its collection or text, and 0 for a lone shape. Undefined if no one feature is at fault. */
  readonly index: number | undefined;

  constructor(message: string, index?: number, options?: { cause?: unknown }) {
    super(message, options);
    this.index = index;
  }
}
