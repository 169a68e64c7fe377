// An everyday configuration: five classes of ten fields, in a file that Compose shares.
const SECTIONS = ['orders', 'billing', 'search', 'mailer', 'gateway'];
const LEVELS = ['debug', 'info', 'warn'];
const SHARED = { DOMAIN: 'shop.example', COMPOSE_PROJECT_NAME: 'shop', POSTGRES_USER: 'app' };

/** Each field's kind, its text in the file, and the value that every contender must read. */
function fieldsIn(section, index) {
  const url = `postgres://app:s3cret-${index}@db.internal:5432/${section}`;
  const secret = `Zk9${index}vQ2xT7pLm4Rb8NwYc`;
  const origins = [`https://${section}.example`, 'http://localhost:4200'];
  return [
    ['name', 'text', `The ${section} service`],
    ['port', 'port', `${3000 + index}`, 3000 + index],
    ['tls', 'boolean', 'true', true],
    ['url', 'url', url],
    ['secret', 'secret', secret],
    ['timeout', 'duration', `${10 + index}s`, (10 + index) * 1000],
    ['origins', 'list', origins.join(), origins],
    ['endpoint', 'text', `https://\${DOMAIN}/${section}`, `https://shop.example/${section}`],
    ['level', 'choice', 'info'],
    ['retries', 'default', undefined, 3],
  ].map(([name, kind, text, value = text]) => {
    const variable = `${section}_${name}`.toUpperCase();
    return { section, name, variable, kind, text, value };
  });
}

const sections = SECTIONS.map((name, index) => ({ name, fields: fieldsIn(name, index) }));

function textOf(separator, linesOf) {
  const shared = Object.entries(SHARED).map((pair) => pair.join(separator));
  const own = sections.flatMap(({ name, fields }) => [
    `\n# The ${name} service`,
    ...linesOf(
      fields.filter(({ text }) => text !== undefined),
      name,
    ),
  ]);
  return `${[...shared, ...own].join('\n')}\n`;
}

const files = {
  'app.env': textOf('=', (fields) => fields.map(({ variable, text }) => `${variable}=${text}`)),
  'app.properties': textOf('=', (fields, section) =>
    fields.map(({ name, text }) => `${section}.${name}=${text}`),
  ),
  'app.yaml': textOf(': ', (fields, section) => [
    `${section}:`,
    ...fields.map(({ name, text }) => `  ${name}: ${text}`),
  ]),
};

module.exports = { files, LEVELS, sections };
