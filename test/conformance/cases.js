// Usage: node test/conformance/cases.js FILE
//
// FILE is a JSON list of { name, text, auto, java }, where each syntax has its { values }, with a
// warningLine if it warns, or its { errorLine }.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { parseProperties } = require('nestjs-props');

function outcomeOf(text, syntax) {
  const lines = [];
  const logger = { warn: (message) => lines.push(Number(/:(\d+)\) \[[\w-]+]$/.exec(message)[1])) };
  try {
    const values = Object.fromEntries(parseProperties(text, { syntax, logger }));
    return lines.length > 0
      ? { values, warningLine: lines.length > 1 ? lines : lines[0] }
      : { values };
  } catch (error) {
    return { errorLine: error.problems[0].origin.line };
  }
}

const cases = JSON.parse(readFileSync(process.argv[2], 'utf8'));
assert.ok(cases.length > 0);
for (const { name, text, auto, java } of cases) {
  assert.deepEqual(
    { name, auto: outcomeOf(text, 'auto'), java: outcomeOf(text, 'java') },
    { name, auto, java },
  );
}
console.log(`${cases.length} cases give their result in 'auto' and 'java'.`);
