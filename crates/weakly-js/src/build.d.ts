// What the build provides.

declare module "packed:*" {
  const base64: string;
  export default base64;
}

declare const READS_TEXT: boolean;
