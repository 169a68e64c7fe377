import { isUtf8 } from 'node:buffer';
import { Failure, type Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { decodeAs, decodeMixed } from './code-pages';
import { lineAt } from './lines';

const BYTE_ORDER_MARK = 0xfeff;

/** A file's text. */
export function decode(
  input: string | Uint8Array,
  source: string,
  encoding: string | undefined,
  findings: Findings,
): string {
  if (input.length > LIMITS.fileBytes) {
    const message = 'is larger than 16 MiB, the limit for a file';
    throw new Failure({ code: 'limit', message, origin: { source } });
  }
  const text = typeof input === 'string' ? input : decodeBytes(input, source, encoding, findings);
  const nul = text.indexOf('\0');
  if (nul === -1) return text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
  throw new Failure({
    code: 'syntax',
    message: 'holds a NUL byte: it is binary, or UTF-16 without a byte-order mark',
    hints: ["save it as UTF-8, or set the encoding option, such as 'utf-16le'"],
    origin: { source, line: lineAt(text, nul) },
  });
}

function decodeBytes(
  view: Uint8Array,
  source: string,
  encoding: string | undefined,
  findings: Findings,
): string {
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeAs('utf-16le', bytes, source);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeAs('utf-16be', bytes, source);
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) {
    return decodeUtf8(bytes.subarray(3), source, findings);
  }
  return encoding ? decodeAs(encoding, bytes, source) : decodeUtf8(bytes, source, findings);
}

function decodeUtf8(bytes: Buffer, source: string, findings: Findings): string {
  return isUtf8(bytes) ? bytes.toString('utf8') : decodeMixed(bytes, source, findings);
}
