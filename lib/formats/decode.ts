import { isUtf8 } from 'node:buffer';
import { Failure, type Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { refuseImpostor } from './damage';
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
  refuseImpostor(text, source);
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

// `x+` can run out of stack on a value of megabytes, where `xx*` cannot.
const NON_ASCII_RUN = /[\x80-\xff][\x80-\xff]*/g;

export function isEncoding(label: string): boolean {
  try {
    new TextDecoder(label);
    return true;
  } catch {
    return false;
  }
}

/** Only the stray bytes fall back to Windows-1252, so one of them does not garble the rest. */
function decodeMixed(bytes: Buffer, source: string, findings: Findings): string {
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
  findings.warn({
    code: 'ambiguous',
    message: 'holds bytes that are not UTF-8, which were read as Windows-1252',
    hints: ['save it as UTF-8, or name its code page in the encoding option'],
    origin: { source, line: lineAt(byByte, firstStray ?? 0) },
  });
  return text;
}

function decodeAs(encoding: string, bytes: Buffer, source: string): string {
  try {
    return decodeWith(encoding, bytes, true);
  } catch {
    const lossy = decodeWith(encoding, bytes, false);
    throw new Failure({
      code: 'syntax',
      message: `holds bytes that are not valid ${encoding}`,
      hints: ['save it as UTF-8, or name its real encoding in the encoding option'],
      origin: { source, line: lineAt(lossy, lossy.search(/\ufffd/)) },
    });
  }
}

function decodeWith(encoding: string, bytes: Buffer, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and 0x80 is not the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
