import fc from 'fast-check';
import { parseProperties, PropsError } from 'nestjs-props';
import { runs } from '../support/seed';

const syntax = fc.constantFrom('auto' as const, 'java' as const, 'plain' as const);
const dense = fc.string({ unit: fc.constantFrom(...'\\\\\\=: \t\n\r#!,"u0aC.é\u00a0\u2028😀') });

it('gives a result or a PropsError for any bytes', () => {
  const mark = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]);
  const body = fc.oneof(
    fc.uint8Array(),
    dense.map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(mark, body, syntax, (start, rest, syntax) => {
      try {
        return (
          parseProperties(Buffer.from([...start, ...rest]), { syntax, logger: false }) instanceof
          Map
        );
      } catch (error) {
        return error instanceof PropsError && error.problems.length > 0;
      }
    }),
    { numRuns: runs(3000) },
  );
});

/** As a Java tool would write it, with a leading dot or backslash spelled out so that it starts no path. */
function escape(text: string) {
  return text.replace(/^[.\\]|[^!-~]|[\\=:#!]/g, (char, index) => {
    if (char === '\n') return '\\n';
    const isShort = /[\\=:#! ]/.test(char) && !(index === 0 && char === '\\');
    return isShort ? `\\${char}` : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

it.each(['auto', 'java'] as const)("reads any escaped keys and values back in '%s'", (syntax) => {
  const text = fc.oneof(dense, fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(text, text)),
      fc.constantFrom('\n', '\r\n', '\r'),
      (pairs, end) => {
        const file = pairs.map(([key, value]) => `${escape(key)}=${escape(value)}`).join(end);
        expect(parseProperties(file, { syntax, logger: false })).toEqual(new Map(pairs));
      },
    ),
  );
});
