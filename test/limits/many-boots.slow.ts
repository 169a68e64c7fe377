import { projectWith } from '../support/files';
import { node } from '../support/processes';

// A large test suite boots this often in one process.
it('lets go of the loads of closed applications', () => {
  const script = `
    const { setImmediate } = require('node:timers/promises');
    const { Module } = require('@nestjs/common');
    const { NestFactory } = require('@nestjs/core');
    const { Prop, PropsModule } = require('nestjs-props');

    class Config {}
    const names = Array.from({ length: 100 }, (_, n) => 'field' + n);
    for (const name of names) Prop({ type: Number })(Config.prototype, name);
    const overrides = Object.fromEntries(names.map((name) => [name, '1']));

    (async () => {
      let boots = 0;
      while (boots < 2000) {
        class AppModule {}
        Module({ imports: [PropsModule.forRoot({ classes: [Config], overrides })] })(AppModule);
        const app = await NestFactory.createApplicationContext(AppModule, { logger: false });
        boots += app.get(Config).field99;
        await app.close();
        await setImmediate();
      }
      console.log(boots);
    })();`;
  expect(node(['--max-old-space-size=64', '-e', script], projectWith({})).output).toBe('2000\n');
});
