const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const contenders = require('./contenders');
const { fieldsOf, textOf } = require('./fields');
const median = require('./median');

const ROUNDS = Number(process.env.ROUNDS ?? 15);
const [OURS, ...PEERS] = Object.keys(contenders);

module.exports = function startUp(folder) {
  const text = textOf(fieldsOf(50));
  const files = { 'app.properties': text, 'app.env': text, 'app.yaml': text.replaceAll('=', ': ') };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

  const cases = [
    ['bare', 'app.env'],
    [OURS, 'app.properties'],
    ...[OURS, ...PEERS].flatMap((name) => [
      [name, 'app.env'],
      [name, 'app.yaml'],
    ]),
  ];
  const runs = new Map(cases.map((each) => [each.join(), []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, file] of cases) {
      const args = ['--expose-gc', join(__dirname, 'boot.js'), name, join(folder, file)];
      const output = execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
      runs.get(`${name},${file}`).push(JSON.parse(output.trim().split('\n').at(-1)));
    }
  }

  const middle = (name, file, figure) =>
    median(runs.get(`${name},${file}`).map((result) => result[figure]));
  /** The peers read no `.properties` file, so for that row they read the same lines as `.env`. */
  const added = (figure, file, unit = 1) =>
    Object.fromEntries(
      [OURS, ...PEERS].map((name) => {
        const own = middle(name, name === OURS || file === 'app.yaml' ? file : 'app.env', figure);
        return [name, (own - middle('bare', 'app.env', figure)) / unit];
      }),
    );
  return [
    { work: 'Cold start, ms', target: 0.2, figures: added('cold', 'app.properties') },
    { work: 'Cold start from .env, ms', target: 0.3, figures: added('cold', 'app.env') },
    { work: 'Cold start from YAML, ms', target: 0.5, figures: added('cold', 'app.yaml') },
    {
      work: 'Warm start, the next 60 boots, ms',
      target: 0.8,
      figures: added('warm', 'app.properties'),
    },
    {
      work: 'Resident memory added, MiB',
      target: 1,
      figures: added('resident', 'app.properties', 2 ** 20),
    },
    { work: 'Heap kept, MiB', target: 1, figures: added('heap', 'app.properties', 2 ** 20) },
  ];
};
