import { execFileSync } from 'node:child_process';
import { projectWith } from '../support/files';
import { node } from '../support/processes';

it('under watch, a named pipe keeps its first text when another file changes', () => {
  const folder = projectWith({ 'app.properties': 'b=1' });
  execFileSync('mkfifo', ['.env'], { cwd: folder });
  const script = `const { loadProps, Prop } = require('nestjs-props');
    require('node:child_process').spawn('sh', ['-c', 'echo A=piped > .env']);
    class Config {}
    for (const name of ['a', 'b']) Prop({ type: String, env: name.toUpperCase() })(Config.prototype, name);
    const options = { file: 'app.properties', envFile: '.env', watch: { interval: 5 }, logger: false };
    const alive = setInterval(() => {}, 1000);
    loadProps(options).onChange(Config, ({ a, b }) => (console.log(a, b), clearInterval(alive)));
    require('node:fs').writeFileSync('app.properties', 'b=22');`;
  expect(node(['-e', script], folder).output).toBe('piped 22\n');
});
