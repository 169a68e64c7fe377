import fc from 'fast-check';
import { cli } from '../support/processes';
import { compiled } from './project';

const [MARKER] = fc.sample(fc.stringMatching(/^zq[a-z]{10}$/), { seed: 1, numRuns: 1 }) as [string];
const ROUTES = [
  'file',
  'duplicate',
  'variable',
  'variableFile',
  'directory',
  'source',
  'placeholder',
  'fallback',
];

/** A class with a field of each type for each route that a secret can take. */
function projectOf(types: string[], lines: string) {
  const names = (route) => types.map((_, index) => `${route}${index}`);
  const set = (route, text) =>
    names(route)
      .map((name) => `${name}=${text}\n`)
      .join('');
  const texts = (route, text, suffix = '') =>
    JSON.stringify(Object.fromEntries(names(route).map((name) => [name + suffix, text])));
  const fields = ROUTES.flatMap((route) =>
    names(route).map((name, index) => {
      const secret = ['directory', 'source', 'placeholder'].includes(route) ? '' : 'secret: true,';
      return `@Prop({ type: ${types[index]}, ${secret} env: '${name}', ${route === 'fallback' ? `default: '${MARKER}'` : ''} }) ${name}: any;`;
    }),
  );
  return compiled({
    'options.js': `
      import * as v from 'valibot';
      class Config { ${fields.join('\n')} }
      export default {
        classes: [Config],
        file: 'app.properties',
        directory: 'mounted',
        sources: [{ name: 'vault', values: ${texts('source', MARKER)} }],
        env: { ...${texts('variable', MARKER)}, ...${texts('variableFile', 'mounted/directory0', '_FILE')} },
      };`,
    'app.properties': `token=${MARKER}\n${set('file', MARKER)}${set('duplicate', `${MARKER}1`)}${set('duplicate', MARKER)}${set('placeholder', 'x${token}')}${lines}`,
    ...Object.fromEntries(names('directory').map((name) => [`mounted/${name}`, MARKER])),
  });
}

const sound = projectOf(['String', '[String]'], '');
const broken = projectOf(
  [
    '[Number]',
    't.json',
    't.custom((text) => { throw new Error(text) })',
    'v.pipe(v.string(), v.email())',
  ],
  `password ${MARKER}`,
);

it.each([
  ['explain', sound, 0],
  ['explain --json', sound, 0],
  ['check', broken, 1],
  ['check --json --strict', broken, 1],
  ['explain', broken, 1],
  ['template', broken, 0],
  ['template --env', broken, 0],
  ['docs', broken, 0],
])('%s lets no marker out', (command, folder, expectedStatus) => {
  const { status, output } = cli([...command.split(' '), 'options.js'], folder);
  expect(status).toBe(expectedStatus);
  expect(output).toContain('fallback0');
  expect(output).not.toContain(MARKER);
});

it.each(['template', 'template --env', 'docs', 'schema', 'explain'])(
  '%s hides a secret field in a default of JSON text',
  (command) => {
    const folder = compiled({
      'options.js': `
        class Card { @Prop({ secret: true }) pin: string; }
        class Config { @Prop({ type: [Card], env: 'CARDS', default: '[{"pin":"${MARKER}"}]' }) cards: Card[]; }
        export default { classes: [Config] };`,
    });
    const { status, output } = cli([...command.split(' '), 'options.js'], folder);
    expect([status, output]).toEqual([0, expect.stringMatching(/cards/i)]);
    expect(output).not.toContain(MARKER);
  },
);
