const { readFileSync } = require('node:fs');
const { declare } = require('./fields');

const fromText = (type, text) => (type === Boolean ? String(text) === 'true' : type(text));
const isYaml = (file) => file.endsWith('.yaml');

function checkOf(type) {
  const { IsBoolean, IsNumber, IsString } = require('class-validator');
  return (type === String ? IsString : type === Number ? IsNumber : IsBoolean)();
}

function checkedClass(fields) {
  const { Transform } = require('class-transformer');
  return declare(fields, ({ type }) => [
    checkOf(type),
    Transform(({ value }) => fromText(type, value)),
  ]);
}

function nestConfig(file, validate) {
  const { ConfigModule, ConfigService } = require('@nestjs/config');
  // For YAML, its manual has the application call js-yaml.
  const load = [() => validate(require('js-yaml').load(readFileSync(file, 'utf8')))];
  const optionsFor = () =>
    isYaml(file) ? { ignoreEnvFile: true, load } : { envFilePath: file, validate };
  return {
    imports: () => [ConfigModule.forRoot(optionsFor())],
    read: (app, name) => app.get(ConfigService).get(name),
  };
}

/**
 * Each imports its package and declares the fields so that their types are converted and checked.
 * It returns what `imports` takes, and how to read a field from the application.
 */
module.exports = {
  'nestjs-props'(fields, file) {
    const { Prop, PropsModule } = require('nestjs-props');
    const isEnv = file.endsWith('.env');
    const Config = declare(fields, ({ name }) => [isEnv ? Prop({ env: name }) : Prop()]);
    return {
      imports: () => [
        PropsModule.forRoot({ [isEnv ? 'envFile' : 'file']: file, classes: [Config] }),
      ],
      read: (app, name) => app.get(Config)[name],
    };
  },

  '@nestjs/config'(fields, file) {
    const { plainToInstance } = require('class-transformer');
    const { validateSync } = require('class-validator');
    const Config = checkedClass(fields);
    return nestConfig(file, (raw) => {
      const config = plainToInstance(Config, raw);
      if (validateSync(config).length > 0) throw new Error('invalid configuration');
      return config;
    });
  },

  // The least that any of them can do: no validation library, so a bad number becomes NaN.
  '@nestjs/config, unchecked'(fields, file) {
    return nestConfig(file, (raw) =>
      Object.fromEntries(fields.map(({ name, type }) => [name, fromText(type, raw[name])])),
    );
  },

  'nest-typed-config'(fields, file) {
    const { dotenvLoader, fileLoader, TypedConfigModule } = require('nest-typed-config');
    const schema = checkedClass(fields);
    const load = isYaml(file)
      ? fileLoader({ absolutePath: file })
      : dotenvLoader({ envFilePath: file });
    return {
      imports: () => [TypedConfigModule.forRoot({ schema, load })],
      read: (app, name) => app.get(schema)[name],
    };
  },

  '@itgorillaz/configify'(fields, file) {
    const { ConfigifyModule, Configuration, Value } = require('@itgorillaz/configify');
    const Config = declare(fields, ({ name, type }) => [
      checkOf(type),
      Value(name, { parse: (text) => fromText(type, text) }),
    ]);
    Configuration()(Config);
    return {
      imports: () => [ConfigifyModule.forRootAsync({ configFilePath: file })],
      read: (app, name) => app.get(Config)[name],
    };
  },
};
