// Compares this build's start-up with that of the built checkout which BESIDE names.
const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { files } = require('./everyday');
const median = require('./median');

const ROUNDS = Number(process.env.ROUNDS ?? 31);
const BUILDS = { 'this build': 'nestjs-props', 'the other build': 'other-build' };

module.exports = function beside(folder) {
  const file = join(folder, 'app.env');
  writeFileSync(file, files['app.env']);
  const boot = (contender, PACKAGE) => {
    const args = ['--expose-gc', join(__dirname, 'boot.js'), contender, file];
    const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, PACKAGE } };
    return JSON.parse(execFileSync(process.execPath, args, options));
  };
  const rounds = Array.from({ length: ROUNDS }, () => ({
    bare: boot('bare'),
    ...Object.fromEntries(
      Object.entries(BUILDS).map(([name, build]) => [name, boot('nestjs-props', build)]),
    ),
  }));

  const middle = (name, figure) => median(rounds.map((round) => round[name][figure]));
  const added = (figure) =>
    Object.fromEntries(
      Object.keys(BUILDS).map((name) => [name, middle(name, figure) - middle('bare', figure)]),
    );
  return [
    { work: 'Cold start, ms', target: 1, figures: added('cold') },
    { work: 'Warm start, the next 60 boots, ms', target: 1, figures: added('warm') },
  ];
};
