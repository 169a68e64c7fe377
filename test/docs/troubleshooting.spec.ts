// The causes that docs/troubleshooting.md names, and the symptom of each.
import { Injectable } from '@nestjs/common';
import { fromMap, Prop, PropsModule } from 'nestjs-props';
import { boot, moduleOf } from '../support/nest';

class ServerConfig {
  @Prop({ default: 80 }) readonly port!: number;
}

@Injectable()
class Service {
  constructor(readonly server: ServerConfig) {}
}

const root = (options = {}) => PropsModule.forRoot({ classes: [ServerConfig], ...options });

describe("Nest can't resolve dependencies", () => {
  const feature = moduleOf({ imports: [PropsModule.forFeature([ServerConfig])] });

  it.each([
    ['the class is not listed', [root({ classes: [] })]],
    ['imports has the bare PropsModule', [PropsModule]],
    ['another module brings the class', [root({ classes: [] }), feature]],
    ['the root is not global', [moduleOf({ imports: [root({ isGlobal: false })] })]],
    ['there is no root', []],
  ])('when %s', async (_, imports) => {
    await expect(boot({ imports, providers: [Service] })).rejects.toThrow(
      /Nest can't resolve dependencies[^]*ServerConfig/,
    );
  });

  it('when import type has left Function in place of the class', async () => {
    class Erased {}
    Reflect.defineMetadata('design:paramtypes', [Function], Erased);
    await expect(boot({ imports: [root()], providers: [Erased] })).rejects.toThrow(
      /Nest can't resolve dependencies[^]*Function/,
    );
  });

  it('but not when the root lists the class', async () => {
    const app = await boot({ imports: [root()], providers: [Service] });
    expect(app.get(Service).server.port).toBe(80);
  });
});

describe('something is undefined', () => {
  it("a field, while another field's initializer reads it", () => {
    class Early extends ServerConfig {
      readonly copy = this.port;
    }
    expect(fromMap(Early, { port: '1' })).toEqual({ port: 1, copy: undefined });
  });

  it('the injected config, in a service without @Injectable()', async () => {
    class Plain {
      constructor(readonly server: ServerConfig) {}
    }
    const app = await boot({ imports: [root()], providers: [Plain] });
    expect(app.get(Plain).server).toBeUndefined();
  });
});
