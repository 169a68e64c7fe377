const assert = require('node:assert/strict');
const { parseProperties } = require('nestjs-props');
const { getProperties } = require('properties-file');
const race = require('./race');

/** Mostly plain lines, with a comment, an escape and a continuation in every twenty. */
function lineOf(index) {
  const key = `service${index % 97}.pool.setting-${index}`;
  if (index % 20 === 0) return `# About setting ${index}\n${key} = ${index}`;
  if (index % 20 === 7) return `${key}=https\\://example.com/caf\\u00e9/${index}`;
  if (index % 20 === 13) return `${key}=first,\\\n    second`;
  return `${key}=some value ${index}`;
}

module.exports = function parsing() {
  const text = Array.from({ length: 10_000 }, (_, index) => lineOf(index)).join('\n');
  assert.equal(parseProperties(text).size, 10_000);
  assert.deepEqual(Object.fromEntries(parseProperties(text)), { ...getProperties(text) });

  const jobs = {
    'nestjs-props': () => parseProperties(text),
    'properties-file': () => getProperties(text),
  };
  return [{ work: 'Parsing 10,000 keys, ms', target: 0.8, figures: race(jobs, 101) }];
};
