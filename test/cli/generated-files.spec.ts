import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import fc from 'fast-check';
import { marked } from 'marked';
import { parseProperties } from 'nestjs-props';
import { cli, node } from '../support/processes';
import { compiled } from './project';
import { runs } from '../support/seed';

const CHOSEN = [
  'a\nb=c',
  'a\r\nb',
  'a|b',
  '#a #b',
  '"a"',
  "it's",
  '\'"',
  'C:\\new\\',
  '.\n',
  '\\\\nas\\t',
  '\\|',
  ' a ',
  '`a`',
  '<b>*a*',
  'é\u00a0',
  '',
];
const TEXTS = [
  ...CHOSEN,
  ...fc.sample(fc.string({ unit: fc.constantFrom(...'an.\\\n\t |#"\'`=:!&_$') }), {
    seed: 1,
    numRuns: runs(150),
  }),
];

const folder = compiled({
  'texts.js': `
    class Texts {}
    ${JSON.stringify(TEXTS)}.forEach((text, n) => Prop({ type: String, default: text, description: text, env: 'K' + n })(Texts.prototype, 'k' + n));
    export const options = { classes: [Texts] };`,
  'shapes.js': `
    class Node { @Prop() host!: string; @Prop({ default: 1 }) port!: number; @Prop({ optional: true }) next?: Node }
    class Tls { @Prop({ default: true }) verify!: boolean }
    @Properties({ prefix: 'app' })
    class Shapes {
      @Prop({ description: 'Who we are' }) name!: string;
      @Prop({ type: t.duration, default: 90_000 }) wait!: number;
      @Prop({ default: 'http://\${app.name}' }) link!: string;
      @Prop({ default: ['\${literal}', 'a,b'] }) commas!: string[];
      @Prop({ default: [' a'] }) spaces!: string[];
      @Prop({ type: t.custom((text) => new RegExp(text)), default: /a/ }) pattern!: RegExp;
      @Prop({ type: t.record(String), default: { a: '1', token: 'hunter2' } }) labels!: object;
      @Prop({ type: [Node], default: [] }) nodes!: Node[];
      @Prop({ optional: true }) tls?: Tls;
      @Prop({ secret: true, default: 'hunter2' }) pin!: string;
      @Prop() password: string = 'hunter2';
      @Prop({ default: 'db://u:hunter2@h' }) url!: URL;
      @Prop({ default: '\${DB_PASSWORD:hunter2}' }) login!: string;
    }
    class Other { @Prop({ key: 'app.wait', type: t.duration, default: '1s' }) wait!: number }
    export const options = { classes: [Shapes, Other], envPrefix: 'X_', overrides: { 'app.name': 'n' }, strict: true };`,
});

/** Every field's value, loaded in a process of its own. */
function valuesOf(module, nodeFlags: string[] = [], more = {}) {
  const script = `
    const { options } = require('./${module}');
    const props = require('nestjs-props').loadProps({ ...options, ...${JSON.stringify(more)} });
    console.dir(options.classes.map((type) => ({ ...props.get(type) })), { depth: 9, maxStringLength: null, breakLength: 80 });`;
  const { status, stdout, stderr } = node([...nodeFlags, '-e', script], folder);
  expect(status).toBe(0);
  return { stdout, warned: stderr !== '' };
}

function generate(file, ...args) {
  const { status, stdout } = cli(args, folder);
  expect(status).toBe(0);
  writeFileSync(join(folder, file), stdout);
  return stdout;
}

describe('template', () => {
  it.each(['texts.js', 'shapes.js'])(
    'for %s loads back to the same defaults, with no warning',
    (module) => {
      generate('made.properties', 'template', module);
      expect(valuesOf(module, [], { file: 'made.properties' })).toEqual({
        ...valuesOf(module),
        warned: false,
      });
    },
  );

  it('holds every text as it was', () => {
    expect([
      ...parseProperties(generate('made.properties', 'template', 'texts.js')).values(),
    ]).toEqual(TEXTS);
  });

  it('describes a required key and leaves it commented out', () => {
    expect(cli(['template', 'shapes.js'], folder).stdout).toContain(
      '# Who we are\n# (string; required; env X_APP_NAME)\n# app.name=\n',
    );
  });
});

describe('template --env', () => {
  it.each(['texts.js', 'shapes.js'])("for %s loads back through Node's --env-file", (module) => {
    generate('.env.example', 'template', module, '--env');
    expect(valuesOf(module, ['--env-file=.env.example']).stdout).toBe(valuesOf(module).stdout);
  });

  it('holds every text that the format can, as dotenv reads it', () => {
    const template = generate('.env.example', 'template', 'texts.js', '--env');
    expect(parse(template)).toEqual({});
    const variables = parse(
      template
        .replace(/^# (?=K\d+=)/gm, '')
        .replace(/^# Default: .*\n.*/gm, '')
        .replace(/^K(?!15=)\d+=$/gm, ''),
    );
    for (const [name, text] of Object.entries(variables))
      expect(text).toBe(TEXTS[Number(name.slice(1))]);
    expect(CHOSEN.filter((_, index) => !(`K${index}` in variables))).toEqual(['a\r\nb']);
  });
});

describe('docs', () => {
  const ENTITIES = {
    lt: '<',
    gt: '>',
    amp: '&',
    quot: '"',
    '#39': "'",
    '#32': ' ',
    '#160': '\u00a0',
  };
  const textOf = (html) =>
    html
      .replaceAll('<br>', '\n')
      .replace(/<\/?code>/g, '')
      .replace(/&(#?\w+);/g, (_, name) => ENTITIES[name]);

  it('renders every text as it was, in its own cell', () => {
    const html = marked.parse(cli(['docs', 'texts.js'], folder).stdout, { async: false });
    const rows = html
      .split('<tr>')
      .slice(2)
      .map((row) => [...row.matchAll(/<td>(.*?)<\/td>/gs)].map(([, cell]) => textOf(cell)));
    const shown = TEXTS.map((text) => text.replaceAll('\r\n', '\n').replaceAll('\t', '\\t'));
    expect(rows).toEqual(
      shown.map((text, n) => [`k${n}`, 'string', text || '<em>empty</em>', `K${n}`, text]),
    );
  });

  it('lists nested keys, items and entries', () => {
    const { stdout } = cli(['docs', 'shapes.js'], folder);
    expect(stdout).toContain('| Key | Type | Default | Variable | Description |');
    expect(stdout).toContain('| `app.wait` | duration | `90s` | `X_APP_WAIT` |  |');
    expect(stdout).toContain(
      '| `app.nodes[0].host` | string | *required* | `X_APP_NODES_0_HOST` |  |',
    );
    expect(stdout).toContain('| `app.labels.<name>` | string |');
  });
});

it.each(['template', 'template --env', 'docs', 'explain', 'explain --json', 'check'])(
  '%s prints no secret',
  (command) => {
    const { status, output } = cli([...command.split(' '), 'shapes.js'], folder);
    expect(status).toBe(0);
    expect(output).not.toContain('hunter2');
  },
);
