import { registerDecorator } from 'class-validator';
import { fromMap, Prop, Secret } from 'nestjs-props';
import { classOf } from '../support/classes';
import { errorOf, problemOf } from '../support/problems';

it.each([(text) => text, (text) => text.slice(0, 6).toUpperCase()])(
  'a reason that a validator has kept from validate shows no secret (%#)',
  (repeat) => {
    class Config {
      @Prop() readonly key!: Secret;
    }
    let reason = '';
    const validator = {
      validate: (text) => !(reason = `${repeat(text)} is too weak`),
      defaultMessage: () => reason,
    };
    registerDecorator({ name: 'strong', target: Config, propertyName: 'key', validator });
    expect(errorOf(() => fromMap(Config, { key: 'hunter2' })).message).not.toMatch(/hunter/i);
  },
);

it('a secret is taken out of a message that is fixed', () => {
  const Config = classOf({ pin: { secret: true } });
  const validator = { validate: () => false, defaultMessage: () => 'must not be hunter2' };
  registerDecorator({ target: Config, propertyName: 'pin', validator });
  expect(problemOf(() => fromMap(Config, { pin: 'hunter2' })).message).toContain(
    'not be [redacted]',
  );
});
