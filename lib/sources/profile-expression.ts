import { LIMITS } from '../problems/limits';

const TOKEN = /[!&|(),]|\S[^\s!&|(),]*/g;
const OPERATOR = /[!&|(),]/;

/** The profiles that an expression names. */
export function profilesIn(expression: string): string[] {
  return (expression.match(TOKEN) ?? []).filter((token) => !OPERATOR.test(token));
}

/**
 * Whether a condition such as `prod & !(eu | us), test` holds, or `undefined` if it is malformed.
 * As in Spring, the profile `default` is active if no other profile is.
 */
export function holdsFor(expression: string, active: readonly string[]): boolean | undefined {
  const tokens = (expression.match(TOKEN) ?? []).reverse();
  const take = (...wanted: string[]): boolean =>
    wanted.includes(tokens.at(-1) ?? '') && tokens.pop() !== undefined;

  // These functions return 1 or 0, or NaN for a malformed part. Arithmetic carries NaN to the
  // result.
  function any(depth: number): number {
    let result = all(depth);
    while (take('|', ',')) result = Math.max(result, all(depth));
    return result;
  }
  function all(depth: number): number {
    let result = one(depth);
    while (take('&')) result = Math.min(result, one(depth));
    return result;
  }
  function one(depth: number): number {
    if (depth > LIMITS.depth) return NaN;
    if (take('!')) return 1 - one(depth + 1);
    if (take('(')) return any(depth + 1) + (take(')') ? 0 : NaN);
    const name = tokens.pop();
    if (name === undefined || OPERATOR.test(name)) return NaN;
    return Number(active.length > 0 ? active.includes(name) : name === 'default');
  }

  const result = any(0);
  return Number.isNaN(result) || tokens.length > 0 ? undefined : result === 1;
}
