// Usage: node test/conformance/corpus.js FOLDER [same=N refused=N kept=N]
//
// FOLDER holds .properties files, each beside a .json of what Java's Properties.load gives for it
// (with an "__error__" key where it throws). 'java' must equal that. For 'auto' the outcomes are
// counted, and compared with the counts that are given.
const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const read = require('./read');

function outcomeInAuto(auto, java) {
  if (auto === undefined) return 'refused';
  const trimmed = (values) =>
    Object.entries(values ?? {})
      .map(([key, text]) => [key, text.trimEnd()])
      .sort();
  if (java && isDeepStrictEqual(trimmed(auto), trimmed(java))) return 'same';
  const differing = Object.entries(auto).filter(
    ([key, text]) => java?.[key]?.trimEnd() !== text.trimEnd(),
  );
  const keepsBackslash = ([key, text]) => (key + text).includes('\\');
  return (java ? differing.every(keepsBackslash) : differing.some(keepsBackslash))
    ? 'kept'
    : 'other';
}

const [folder, ...expected] = process.argv.slice(2);
const files = readdirSync(folder, { recursive: true }).filter((name) =>
  name.endsWith('.properties'),
);
assert.ok(files.length > 0, `no .properties file in ${folder}`);

const counts = { same: 0, refused: 0, kept: 0, other: 0 };
for (const name of files) {
  const bytes = readFileSync(join(folder, name));
  const recorded = JSON.parse(
    readFileSync(join(folder, name.replace(/properties$/, 'json')), 'utf8'),
  );
  const java = Object.hasOwn(recorded, '__error__') ? undefined : recorded;
  assert.deepEqual(read(bytes, 'java'), java, `'java' differs from Java on ${name}`);
  const outcome = outcomeInAuto(read(bytes, 'auto'), java);
  assert.notEqual(outcome, 'other', `'auto' differs from Java on ${name}, and not by a backslash`);
  counts[outcome]++;
}

console.log(`'java' equals Java on ${files.length} files.`);
console.log(
  `'auto': ${counts.same} as Java, ${counts.refused} refused with a line, ${counts.kept} with backslashes kept.`,
);
for (const [outcome, count] of expected.map((pair) => pair.split('=')))
  assert.equal(counts[outcome], Number(count), outcome);
