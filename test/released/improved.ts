/** A test that asks for more than earlier releases gave. It does not run against one of those. */
export const improved = (name: string, test: () => unknown) => {
  if (!process.env.RELEASE) it(name, test as () => undefined);
};
