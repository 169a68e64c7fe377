// Usage: node test/conformance/quiet.js FOLDER MOST
//
// Binds every key of each .properties file in FOLDER to a string field, with this process's variables.
// The files are fine as they are, so at most MOST may get a warning beyond those of parsing them.
const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { loadProps, parseProperties, Prop, PropsError } = require('nestjs-props');

function warningsOf(file) {
  const logged = [];
  const logger = { warn: (line) => logged.push(line) };
  let ofParsing;
  try {
    const keys = [...parseProperties(readFileSync(file), { logger }).keys()].filter((key) =>
      key.trim(),
    );
    ofParsing = logged.splice(0).length;
    class Config {}
    keys.forEach((key, index) =>
      Prop({ key, type: String, optional: true })(Config.prototype, `field${index}`),
    );
    loadProps({ file, classes: [Config], envPrefix: 'APP_', logger });
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
  }
  return ofParsing === undefined ? undefined : logged.slice(ofParsing);
}

const [folder, most] = process.argv.slice(2);
const names = readdirSync(folder, { recursive: true }).filter((name) =>
  name.endsWith('.properties'),
);
const results = names.map((name) => warningsOf(join(folder, name))).filter(Boolean);
const noisy = results.filter(({ length }) => length > 0);
console.log(
  `${noisy.length} of ${results.length} files get a warning, ${noisy.flat().length} in all.`,
);
assert.ok(results.length > 0 && noisy.length <= Number(most), noisy.flat().join('\n'));
