import { PropsError } from 'nestjs-props';

export function errorOf(action: () => unknown): PropsError {
  try {
    action();
  } catch (error) {
    if (error instanceof PropsError) return error;
    throw error;
  }
  throw new Error('expected a PropsError, but nothing was thrown');
}

export function problemsOf(action: () => unknown) {
  return errorOf(action).problems;
}

/** The one problem. More than one fails the test. */
export function problemOf(action: () => unknown) {
  const problems = problemsOf(action);
  expect(problems).toHaveLength(1);
  return problems[0]!;
}

export function recorder() {
  const lines: string[] = [];
  return { lines, warn: (line: string) => void lines.push(line) };
}
