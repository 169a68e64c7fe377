// Compares syntax: 'java' with the JDK's own Properties.load on generated inputs. Needs JDK 11 or later.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const fc = require('fast-check');
const read = require('./read');

const PIECES = [
  ...'\\\\\\\\==::  \t\f\n\n\r##!abtn0é\u00a0\u000b\u2028😀',
  '\r\n',
  '\\\n',
  '\\\r\n',
  '\\u0041',
  '\\u00',
  '\\uD83D',
];
const input = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 40, size: 'max' })
  .map((pieces) => pieces.join(''));
const tiny = fc.string({ unit: fc.constantFrom(...'\\\n\r #a='), maxLength: 6 });
const inputs = fc.sample(fc.oneof(input, tiny), { seed: 20240131, numRuns: 20_000 });

const answers = execFileSync('java', [join(__dirname, 'Load.java')], {
  input: inputs.map((text) => `${Buffer.from(text).toString('base64')}\n`).join(''),
  encoding: 'utf8',
  maxBuffer: 2 ** 28,
}).split('\n');

inputs.forEach((text, index) => {
  assert.deepEqual(
    { text, values: read(text, 'java') },
    { text, values: JSON.parse(answers[index]) ?? undefined },
  );
});
console.log(`'java' equals the JDK on ${inputs.length} generated inputs.`);
