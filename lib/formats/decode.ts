import { isUtf8 } from 'node:buffer';
import { LIMITS } from '../problems/limits';
import { rejectUnusableFile } from './damage';
import type { Input } from './input';
import { lineAt } from './lines';

const BYTE_ORDER_MARK = 0xfeff;

// This pattern scans a whole file. On a run of megabytes `x+` runs out of stack, and `xx*` does not.
const NON_ASCII_RUN = /[\x80-\xff][\x80-\xff]*/g;

/** Decodes a file's bytes, by its byte-order mark, by the `encoding` option, or else as UTF-8. */
export function decode(
  raw: string | Uint8Array,
  encoding: string | undefined,
  input: Input,
): string {
  if (raw.length > LIMITS.fileBytes) {
    throw input.pastLimit('is larger than 16 MiB, the limit for a file');
  }
  const text = typeof raw === 'string' ? raw : decodeBytes(raw, encoding, input);
  rejectUnusableFile(text, input);
  const nul = text.indexOf('\0');
  if (nul === -1) return text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
  const message = 'holds a NUL byte: it is binary, or UTF-16 without a byte-order mark';
  const hint = "save it as UTF-8, or set the encoding option, such as 'utf-16le'";
  throw input.malformed(message, lineAt(text, nul), hint);
}

function decodeBytes(view: Uint8Array, encoding: string | undefined, input: Input): string {
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeAs('utf-16le', bytes, input);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeAs('utf-16be', bytes, input);
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) {
    return decodeUtf8(bytes.subarray(3), input);
  }
  return encoding ? decodeAs(encoding, bytes, input) : decodeUtf8(bytes, input);
}

/**
 * Only the invalid bytes are read as Windows-1252, so that one bad byte does not garble the rest.
 */
function decodeUtf8(bytes: Buffer, input: Input): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const byByte = bytes.toString('latin1');
  if (byByte.includes('\0')) return byByte;

  const legacy = decodeWith('windows-1252', bytes, false);
  let firstStray: number | undefined;
  const text = byByte.replace(NON_ASCII_RUN, (run, start: number) => {
    const end = start + run.length;
    if (run.length > 1 && isUtf8(bytes.subarray(start, end))) {
      return bytes.toString('utf8', start, end);
    }
    firstStray ??= start;
    return legacy.slice(start, end);
  });
  const message = 'holds bytes that are not UTF-8, which were read as Windows-1252';
  const hints = ['save it as UTF-8, or name its code page in the encoding option'];
  input.warn('encoding', message, lineAt(byByte, firstStray ?? 0), { hints });
  return text;
}

function decodeAs(encoding: string, bytes: Buffer, input: Input): string {
  try {
    return decodeWith(encoding, bytes, true);
  } catch {
    const lossy = decodeWith(encoding, bytes, false);
    const line = lineAt(lossy, lossy.search(/\ufffd/));
    const hint = 'save it as UTF-8, or name its real encoding in the encoding option';
    throw input.malformed(`holds bytes that are not valid ${encoding}`, line, hint);
  }
}

function decodeWith(encoding: string, bytes: Buffer, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and 0x80 is not the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
