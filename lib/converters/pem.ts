import { LINE_END } from '../formats/lines';
import { type Converter, refusal } from './converter';

const BEGIN = /^-----BEGIN ([A-Z\d ]{1,99})-----$/;
/** Base64, an encrypted key's header such as `Proc-Type: 4,ENCRYPTED`, or a blank line. */
const BODY = /^(?:[A-Za-z\d+/=]*|[\w-]{1,99}: .*)$/;

/** PEM text, with real line ends. */
export const pem: Converter<string> = {
  name: 'PEM',
  gives: 'strings',
  parse(text) {
    const value = text.trimStart().replace(/(?:\\r)?\\n/g, '\n');
    const flaw = flawIn(value.split(LINE_END).map((line) => line.trim()));
    if (flaw) throw refusal('is not PEM text', flaw);
    return value;
  },
  format: String,
  // Text with no `BEGIN` line may be the body of a private key.
  hides: (text) => text.includes('PRIVATE KEY') || (text !== '' && !text.includes('-----BEGIN ')),
};

/**
 * What is wrong with PEM lines. Text between blocks is allowed, as certificate bundles have
 * comments.
 */
function flawIn(lines: readonly string[]): string | undefined {
  let label: string | undefined;
  let blocks = 0;
  let hasBody = false;
  for (const line of lines) {
    if (label === undefined) {
      label = BEGIN.exec(line)?.[1];
      hasBody = false;
      if (label === undefined && /-----(?:BEGIN|END) /.test(line)) {
        return 'each -----BEGIN and -----END must stand alone on its line: write \\n for a line end';
      }
    } else if (line === `-----END ${label}-----`) {
      if (!hasBody) return 'a block is empty';
      label = undefined;
      blocks++;
    } else if (BODY.test(line)) hasBody ||= line !== '';
    else {
      return line.startsWith('-----')
        ? 'an -----END line does not match its -----BEGIN'
        : 'a line inside a block is not base64';
    }
  }
  if (label !== undefined) {
    return 'its -----END line is missing: it may have been cut at a line end';
  }
  return blocks > 0
    ? undefined
    : 'it has no -----BEGIN line: give the text itself, not a path or base64 of it';
}
