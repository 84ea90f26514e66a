import { InputError } from "../../symbolic/errors.js";

/** Windows-1252 for bytes 80–9F, where it differs from Latin-1. Node's own decoder gets these wrong in some versions. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function utf16Encoding(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a mark, mostly-ASCII text has a zero in every other byte.
  const head = [...bytes.subarray(0, 200)];
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  return zeros(1) > head.length / 4 ? "utf-16le" : zeros(0) > head.length / 4 ? "utf-16be" : undefined;
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Stands for text that is in no encoding that we read. */
export const UNREADABLE = "\ufffd";

/** A run of bytes above ASCII. Latin-1 words never have four in a row, but Cyrillic and East Asian code pages do. */
function decodeRun(run: string): string {
  const bytes = Uint8Array.from(run, (character) => character.charCodeAt(0));
  if (asUtf8(bytes) === undefined && run.length >= 4) return UNREADABLE;
  return asUtf8(bytes) ?? [...run].map((character, i) => WINDOWS_1252[bytes[i] - 0x80] ?? character).join("");
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  if (wide !== undefined) return new TextDecoder(wide).decode(bytes);
  return (
    asUtf8(bytes) ?? new TextDecoder("utf-16le").decode(new Uint16Array(bytes)).replace(/[\x80-\xff]+/g, decodeRun)
  );
}

/** A file's text, from UTF-8, UTF-16 or Latin-1, without a byte-order mark, and with plain spaces and line ends. */
export function decodeText(content: Uint8Array | string, file?: string): string {
  const text = typeof content === "string" ? content : decodeBytes(content);
  if (text.includes("\0"))
    throw new InputError("this is not a text file; save it as UTF-8, UTF-16 or Latin-1", { file });
  return text
    .replace(/[\ufeff\u200b]/g, "")
    .replace(/\p{Cc}$/u, (last) => (last === "\x1a" ? "" : last))
    .replace(/\r+\n?|[\u0085\u2028\u2029]/g, "\n")
    .replace(/[^\P{Zs} ]/gu, " ");
}
