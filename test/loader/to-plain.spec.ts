import { JwtService } from '@nestjs/jwt';
import { fromMap, Prop, Secret, toPlain } from 'nestjs-props';

class SignOptions {
  @Prop({ default: 60 }) readonly expiresIn!: number;
  readonly algorithm = 'HS512';
}

class Base {
  @Prop() readonly secret!: Secret;
  get length() {
    return this.secret.reveal().length;
  }
}

class Jwt extends Base {
  @Prop() readonly signOptions!: SignOptions;
  readonly spare = [new Secret('old')];
  readonly self: unknown = this;
  get same() {
    return this.secret;
  }
}

const plain = toPlain(fromMap(Jwt, { secret: 'swordfish' }));

it('copies fields without @Prop, at every level', () => {
  const jwt = new JwtService(plain);
  expect(jwt.decode(jwt.sign({}), { complete: true }).header.alg).toBe('HS512');
  expect([plain.spare, plain.self === plain]).toEqual([['old'], true]);
});

it('lets getters be read, inherited ones too, and does not list them', () => {
  expect([plain.length, plain.same]).toEqual([9, 'swordfish']);
  expect(Object.keys(plain).sort()).toEqual(['secret', 'self', 'signOptions', 'spare']);
});
