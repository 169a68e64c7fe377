import { isUtf8 } from 'node:buffer';
import { Failure, type Findings } from '../problems/finding';
import { lineAt } from './lines';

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
export function decodeMixed(bytes: Buffer, source: string, findings: Findings): string {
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

export function decodeAs(encoding: string, bytes: Buffer, source: string): string {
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
