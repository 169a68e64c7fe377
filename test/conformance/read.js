const { parseProperties, PropsError } = require('nestjs-props');

/** The values, or `undefined` where the input is refused for its syntax, with a line. */
module.exports = function read(input, syntax) {
  try {
    return Object.fromEntries(parseProperties(input, { syntax, logger: false }));
  } catch (error) {
    const isRefusal =
      error instanceof PropsError &&
      error.problems.every(({ code, origin }) => code === 'syntax' && origin.line > 0);
    if (isRefusal) return undefined;
    throw error;
  }
};
