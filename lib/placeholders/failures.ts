import type { Finding } from '../problems/finding';
import { LIMITS } from '../problems/limits';

/** What is wrong with a text's placeholders, before it is known where that text stands. */
export type Failure = Pick<Finding, 'code' | 'message' | 'hints' | 'restsOn'>;

export const TOO_DEEP: Failure = {
  code: 'limit',
  message: `its placeholders go more than ${LIMITS.depth} deep, or are too many`,
};
export const TOO_LARGE: Failure = {
  code: 'limit',
  message: 'its placeholders expand to more than 1 MiB',
};

export const ESCAPED = {
  message: 'has a backslash before a placeholder, which does not escape it here',
  hints: [
    'write $${ for a literal ${; if the backslash is meant, put it in a key of its own and name that',
  ],
};

export function cycle(keys: readonly string[]): Failure {
  return {
    code: 'placeholder',
    message: `its placeholders form a cycle: ${keys.join(' -> ')}`,
  };
}

export function minusOne(name: string): Failure {
  return {
    code: 'placeholder',
    message: `\${${name}:-1} is 1 in a shell, but minus 1 in Spring`,
    hints: [`write \${${name}:1} for 1, or \${${name}: -1} for minus 1`],
  };
}

export function unresolved(name: string): Failure {
  return {
    code: 'placeholder',
    message: `\${${name}} is not set as a variable or a key`,
    hints: [`set it, or add a fallback as in \${${name}:text}; $\${ is a literal \${`],
  };
}
