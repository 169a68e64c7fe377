import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { loadProps, Prop, t, toPlain } from 'nestjs-props';
import { classOf, load } from '../support/classes';

describe('a list whose default has given its items their defaults', () => {
  const Node = classOf({ host: {}, tls: { type: Boolean, default: true } });
  const fields = { nodes: { type: [Node], default: [{ host: 'localhost', tls: false }] } };

  it("gives an item that a file adds its class's defaults, as a restart does", async () => {
    const { props, file, type } = load(fields, '');
    writeFileSync(file, 'nodes[0].host=prod');
    await props.reload();
    expect(toPlain(props.get(type))).toEqual({ nodes: [{ host: 'prod', tls: true }] });
  });

  it('refuses an item that lacks a required field, as a restart does', async () => {
    const { props, file } = load(fields, '');
    writeFileSync(file, 'nodes[0].tls=true');
    await expect(props.reload()).rejects.toMatchObject({
      problems: [{ code: 'missing', key: 'nodes[0].host' }],
    });
  });
});

it("keeps an initializer's first value through several reloads, in a nested class too", async () => {
  class Node {
    @Prop() readonly id: string = randomUUID();
  }
  class Cluster {
    @Prop() readonly own!: Node;
    @Prop() readonly preset: Node = new Node();
  }
  const props = loadProps({ classes: [Cluster] });
  expect([await props.reload(), await props.reload()]).toEqual([[], []]);
});

it.each([
  ['[]', '{}'],
  ['{"a":{}}', '{"a":[]}'],
  ['[["a",1]]', '{"a":1}'],
])('sees a change of JSON from %s to %s', async (before, after) => {
  const { props, file, type } = load({ a: { type: t.json } }, `a=${before}`);
  writeFileSync(file, `a=${after}`);
  expect(await props.reload()).toMatchObject([{ key: 'a' }]);
  expect(JSON.stringify(props.get(type).a)).toBe(after);
});
