const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const contenders = require('./contenders');
const { fieldsOf, textOf } = require('./fields');
const median = require('./median');

const ROUNDS = 15;

module.exports = function startUp(folder) {
  for (const file of ['app.properties', '.env'])
    writeFileSync(join(folder, file), textOf(fieldsOf(50)));

  const runs = new Map(['bare', ...Object.keys(contenders)].map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, results] of runs) {
      const output = execFileSync(
        process.execPath,
        ['--expose-gc', join(__dirname, 'boot.js'), name, folder],
        { cwd: folder, encoding: 'utf8' },
      );
      results.push(JSON.parse(output.trim().split('\n').at(-1)));
    }
  }

  const middle = (name, figure) => median(runs.get(name).map((result) => result[figure]));
  const added = (figure, unit) =>
    Object.fromEntries(
      Object.keys(contenders).map((name) => [
        name,
        (middle(name, figure) - middle('bare', figure)) / unit,
      ]),
    );
  return [
    { work: 'Cold start, ms', target: 0.2, figures: added('cold', 1) },
    { work: 'Warm start, the next 10 boots, ms', target: 0.8, figures: added('early', 1) },
    { work: 'Warm start, after 100 boots, ms', target: 0.8, figures: added('late', 1) },
    { work: 'Resident memory added, MiB', target: 1, figures: added('resident', 2 ** 20) },
    { work: 'Heap kept, MiB', target: 1, figures: added('heap', 2 ** 20) },
  ];
};
