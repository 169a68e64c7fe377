import { types } from 'node:util';
import { decode } from '../formats/decode';
import { Input } from '../formats/input';
import { parseTexts } from '../formats/properties/parse';
import { Findings } from '../problems/finding';
import { definitionError, errorOf } from '../problems/props-error';
import { checkOptions } from '../schema/option-rules';
import { PARSE_RULES, type ParseOptions } from './options';
import { WarningLog } from './warning-log';

/**
 * Parses the text or the bytes of a `.properties` file into a `Map`. Placeholders are not expanded.
 *
 * @example
 * parseProperties('port = 80').get('port'); // '80'
 * @throws PropsError with every malformed line.
 */
export function parseProperties(
  input: string | Uint8Array,
  options: ParseOptions = {},
): Map<string, string> {
  if (typeof input !== 'string' && !types.isUint8Array(input)) {
    throw definitionError('parseProperties takes a string or bytes');
  }
  checkOptions(options, PARSE_RULES);

  const { encoding, syntax = 'auto', logger } = options;
  const findings = new Findings();
  const file = new Input('text', findings);
  const texts = parseTexts(
    findings.attempt(() => decode(input, encoding, file)) ?? '',
    syntax,
    file,
  );
  new WarningLog(logger).add(findings.warnings);
  if (findings.errors.length > 0) throw errorOf(findings.errors);
  return texts;
}
