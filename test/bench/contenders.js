const { join } = require('node:path');
const { declare } = require('./fields');

const fromText = (type, text) => (type === Boolean ? text === 'true' : type(text));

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

function nestConfig(folder, validate) {
  const { ConfigModule, ConfigService } = require('@nestjs/config');
  return {
    imports: () => [ConfigModule.forRoot({ envFilePath: join(folder, '.env'), validate })],
    read: (app, name) => app.get(ConfigService).get(name),
  };
}

/**
 * Each imports its package and declares the fields so that their types are converted and checked.
 * It returns what `imports` takes, and how to read a field from the application.
 */
module.exports = {
  'nestjs-props'(fields, folder) {
    const { Prop, PropsModule } = require('nestjs-props');
    const Config = declare(fields, () => [Prop()]);
    return {
      imports: () => [PropsModule.forRoot(join(folder, 'app.properties'), [Config])],
      read: (app, name) => app.get(Config)[name],
    };
  },

  '@nestjs/config'(fields, folder) {
    const { plainToInstance } = require('class-transformer');
    const { validateSync } = require('class-validator');
    const Config = checkedClass(fields);
    return nestConfig(folder, (raw) => {
      const config = plainToInstance(Config, raw);
      if (validateSync(config).length > 0) throw new Error('invalid configuration');
      return config;
    });
  },

  // The least that any of them can do: no validation library, so a bad number becomes NaN.
  '@nestjs/config, unchecked'(fields, folder) {
    return nestConfig(folder, (raw) =>
      Object.fromEntries(fields.map(({ name, type }) => [name, fromText(type, raw[name])])),
    );
  },

  'nest-typed-config'(fields, folder) {
    const { dotenvLoader, TypedConfigModule } = require('nest-typed-config');
    const schema = checkedClass(fields);
    const load = dotenvLoader({ envFilePath: join(folder, '.env') });
    return {
      imports: () => [TypedConfigModule.forRoot({ schema, load })],
      read: (app, name) => app.get(schema)[name],
    };
  },

  '@itgorillaz/configify'(fields, folder) {
    const { ConfigifyModule, Configuration, Value } = require('@itgorillaz/configify');
    const Config = declare(fields, ({ name, type }) => [
      checkOf(type),
      Value(name, { parse: (text) => fromText(type, text) }),
    ]);
    Configuration()(Config);
    return {
      imports: () => [ConfigifyModule.forRootAsync({ configFilePath: join(folder, '.env') })],
      read: (app, name) => app.get(Config)[name],
    };
  },
};
