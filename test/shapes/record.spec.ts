import { t } from 'nestjs-props';
import { classOf, load } from '../support/classes';

it("a record has its file's order, however its names are written", () => {
  const fields = { routes: { type: t.record(classOf({ host: {} })) } };
  const { values } = load(fields, 'routes[z.test].host=a\nroutes.m.host=b\nroutes[a.test].host=c');
  expect(Object.keys(values.routes)).toEqual(['z.test', 'm', 'a.test']);
});
