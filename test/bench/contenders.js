const { readFileSync } = require('node:fs');
const { LEVELS, sections } = require('./everyday');
const { declare } = require('./fields');

const isYaml = (file) => file.endsWith('.yaml');

/** What an application of the peers converts by hand. */
const PARSERS = {
  port: Number,
  boolean: (text) => String(text) === 'true',
  duration: (text) => parseFloat(text) * { s: 1000, m: 60_000 }[text.at(-1)],
  list: (text) => text.split(','),
  default: (text = 3) => Number(text),
};
const parse = (kind, text) => (PARSERS[kind] ?? String)(text);

function checkOf(kind) {
  const { IsBoolean, IsIn, IsInt, IsString, IsUrl } = require('class-validator');
  if (kind === 'choice') return IsIn(LEVELS);
  if (kind === 'list') return IsString({ each: true });
  if (kind === 'url') return IsUrl({ protocols: ['postgres'] });
  return kind === 'boolean' ? IsBoolean() : kind in PARSERS ? IsInt() : IsString();
}

const bySection = (make) => Object.fromEntries(sections.map((each) => [each.name, make(each)]));
const checkedClasses = () =>
  bySection(({ fields }) => declare(fields, ({ kind }) => [checkOf(kind)]));

/** The converted values of each section, from the variables or from parsed YAML. */
function converted(raw) {
  const textOf = ({ section, name, variable }) => raw[variable] ?? raw[section]?.[name];
  return bySection(({ fields }) =>
    Object.fromEntries(fields.map((field) => [field.name, parse(field.kind, textOf(field))])),
  );
}

/** For YAML, the manual of `@nestjs/config` has the application call js-yaml. */
function readYaml(file) {
  const raw = require('js-yaml').load(readFileSync(file, 'utf8'));
  for (const { name } of sections) {
    raw[name].endpoint = raw[name].endpoint.replace(/\$\{(\w+)\}/, (_, key) => raw[key]);
  }
  return raw;
}

function nestConfig(file, validate) {
  const { ConfigModule, ConfigService } = require('@nestjs/config');
  const optionsFor = () =>
    isYaml(file)
      ? { ignoreEnvFile: true, load: [() => validate(readYaml(file))] }
      : { envFilePath: file, expandVariables: true, validate };
  return {
    imports: () => [ConfigModule.forRoot(optionsFor())],
    read: (app, { section, name }) => app.get(ConfigService).get(`${section}.${name}`),
  };
}

/**
 * Each imports its package and declares the fields so that their types are converted and checked.
 * It returns what `imports` takes, and how to read a field from the application.
 */
module.exports = {
  'nestjs-props'(file) {
    const { Prop, Properties, PropsModule, Secret, t } = require(
      process.env.PACKAGE ?? 'nestjs-props',
    );
    const isEnv = file.endsWith('.env');
    const options = {
      text: { type: String },
      port: { type: t.port },
      boolean: { type: Boolean },
      url: { type: t.url },
      secret: { type: Secret },
      duration: { type: t.duration },
      list: { type: [String] },
      choice: { type: t.oneOf(LEVELS) },
      default: { type: Number, default: 3 },
    };
    const classes = bySection(({ name, fields }) => {
      const Config = declare(fields, ({ kind, variable }) => [
        Prop(isEnv ? { ...options[kind], env: variable } : options[kind]),
      ]);
      Properties({ prefix: name })(Config);
      return Config;
    });
    return {
      imports: () => [
        PropsModule.forRoot({
          [isEnv ? 'envFile' : 'file']: file,
          classes: Object.values(classes),
        }),
      ],
      read(app, { section, name }) {
        const value = app.get(classes[section])[name];
        return value instanceof Secret ? value.reveal() : value;
      },
    };
  },

  '@nestjs/config'(file) {
    const { plainToInstance } = require('class-transformer');
    const { validateSync } = require('class-validator');
    const classes = checkedClasses();
    return nestConfig(file, (raw) => {
      const values = converted(raw);
      return bySection(({ name }) => {
        const config = plainToInstance(classes[name], values[name]);
        if (validateSync(config).length > 0) throw new Error('invalid configuration');
        return config;
      });
    });
  },

  // The least that any of them can do: no validation library, so a bad number becomes NaN.
  '@nestjs/config, unchecked': (file) => nestConfig(file, converted),

  'nest-typed-config'(file) {
    const { Type } = require('class-transformer');
    const { ValidateNested } = require('class-validator');
    const { dotenvLoader, fileLoader, TypedConfigModule } = require('nest-typed-config');
    const classes = checkedClasses();
    const schema = declare(sections, ({ name }) => [ValidateNested(), Type(() => classes[name])]);
    const load = isYaml(file)
      ? fileLoader({ absolutePath: file, ignoreEnvironmentVariableSubstitution: false })
      : dotenvLoader({ envFilePath: file, expandVariables: true });
    return {
      imports: () => [TypedConfigModule.forRoot({ schema, load, normalize: converted })],
      read: (app, { section, name }) => app.get(classes[section])[name],
    };
  },

  '@itgorillaz/configify'(file) {
    const { ConfigifyModule, Configuration, Value } = require('@itgorillaz/configify');
    const classes = bySection(({ fields }) => {
      const Config = declare(fields, ({ section, name, variable, kind }) => [
        checkOf(kind),
        Value(isYaml(file) ? `${section}.${name}` : variable, {
          parse: (text) => parse(kind, text),
          default: kind === 'default' ? 3 : undefined,
        }),
      ]);
      Configuration()(Config);
      return Config;
    });
    return {
      imports: () => [ConfigifyModule.forRootAsync({ configFilePath: file })],
      read: (app, { section, name }) => app.get(classes[section])[name],
    };
  },
};
