import { findNearestRule, suggestOption } from '../advice/options';
import { isFormatName } from '../formats/formats';
import type { FormatOptions } from '../formats/properties/parse';
import { orUndefined } from '../problems/finding';
import { type IgnoredWarning, WARNING_RULES } from '../problems/warning-rules';
import {
  ANYTHING,
  BOOLEAN,
  checkOptions,
  fits,
  isClass,
  isName,
  isObject,
  listOf,
  oneOrMore,
  type Rule,
  TEXT,
} from '../schema/option-rules';
import type { ConfigClass } from '../slots/model';
import { withEnvFileDefaults } from '../sources/env-files';
import { profilesOf } from '../sources/files';
import { toPath } from '../sources/location';
import type { SourceOptions } from '../sources/options';

/** Where warnings go. */
export interface PropsLogger {
  warn(message: string): void;
}

/** The options of `parseProperties`. */
export interface ParseOptions extends FormatOptions {
  /**
   * `false` for none. Default: Nest's `Logger` under `PropsModule`, and `console.warn` elsewhere.
   */
  readonly logger?: PropsLogger | false | undefined;
}

/** The options of `fromFile`, `fromMap`, `fromDefaults` and `fromConfig`. */
export interface ReadOptions extends ParseOptions, SourceOptions {
  /** Makes an error of every warning. The error keeps the warning's code and rule. */
  readonly failOnWarning?: boolean | undefined;
  /**
   * Drops the warnings of a rule, or of a rule for one key. Each warning ends in its rule's name.
   *
   * @example
   * ignoreWarnings: ['duplicate-key', 'system-variable:db.user']
   */
  readonly ignoreWarnings?: readonly IgnoredWarning[] | undefined;
}

/** The options of `loadProps`. */
export interface LoadOptions extends ReadOptions {
  /** The classes to build at once, so that their problems come in one report. */
  readonly classes?: readonly ConfigClass[] | undefined;
  /**
   * Reloads once a file has changed and then stayed the same for `interval` milliseconds, by
   * default 1000.
   */
  readonly watch?: boolean | { readonly interval?: number | undefined } | undefined;
  /**
   * Copies the variables of `envFile` into `process.env`, expanded, where they are not already set.
   * `forRoot` does that as it is called, so the `imports` after it see them.
   */
  readonly populateEnv?: boolean | undefined;
}

const LOCATIONS: Rule = [
  'a path, a file: URL, { path, optional }, or a list of them',
  oneOrMore((value) => isLocation(value)),
];
export const CLASSES: Rule = [
  'a list of classes (an undefined one may come from an import cycle)',
  listOf(isClass),
];

export const PARSE_RULES: Record<keyof ParseOptions, Rule> = {
  syntax: [
    "'auto', 'java' or 'plain'",
    (value) => ['auto', 'java', 'plain'].includes(value as string),
  ],
  encoding: [
    "a TextDecoder label, such as 'windows-1251'",
    (value) => typeof value === 'string' && !!orUndefined(() => new TextDecoder(value)),
  ],
  logger: [
    '{ warn(message) } or false',
    (value) =>
      value === false || typeof (value as Partial<PropsLogger> | null)?.warn === 'function',
  ],
};

export const LOAD_RULES: Record<keyof LoadOptions, Rule> = {
  classes: CLASSES,
  file: [
    "a path, a file: URL, { path, optional, format: 'properties', 'yaml' or 'json' }, or a list of them",
    oneOrMore((value) => isLocation(value, { format: ['', isFormatName] })),
  ],
  baseDir: ['a path or a file: URL', isPath],
  profile: ['a name, a comma list or an array of names, and a name is never a path', isProfile],
  directory: LOCATIONS,
  sources: [
    'a list of { name, values }',
    listOf((value) => isObject(value) && isName(value.name) && isValues(value.values)),
  ],
  env: ['an object of variables, each a string, or false', isVariables],
  envFile: [
    'true, false, a path, a file: URL, { path, optional, profiles }, or a list of paths',
    (given) =>
      typeof given === 'boolean' ||
      oneOrMore((path) => isLocation(path, { profiles: BOOLEAN }))(given),
  ],
  populateEnv: BOOLEAN,
  envPrefix: TEXT,
  emptyAsUnset: BOOLEAN,
  failOnWarning: BOOLEAN,
  ignoreWarnings: [
    "a list of rules, each as 'rule' or 'rule:key'",
    listOf(TEXT[1]),
    unknownRulesIn,
  ],
  overrides: ['an object or a Map of values', isValues],
  strict: BOOLEAN,
  watch: ['true, false or { interval }, in milliseconds', isWatch],
  placeholders: BOOLEAN,
  ...PARSE_RULES,
};

/** Checks the options of a load, and throws one error that lists every mistake. */
export function checkLoadOptions(options: unknown): void {
  checkOptions(
    isObject(options) ? withEnvFileDefaults(options) : options,
    LOAD_RULES,
    suggestOption,
  );
}

/**
 * Whether an option is an object of values. A promise is refused, as it would pass for an empty
 * object.
 */
export function isValues(value: unknown): boolean {
  return isObject(value) && typeof value.then !== 'function';
}

function unknownRulesIn(ignored: readonly string[]): string[] {
  return ignored
    .map((item) => item.replace(/:.+/s, ''))
    .filter((name) => !WARNING_RULES.some((rule) => rule === name))
    .map(
      (name) => `ignoreWarnings: "${name}" is not a rule: did you mean ${findNearestRule(name)}?`,
    );
}

function isVariables(value: unknown): boolean {
  if (value === false || value === process.env) return true;
  if (!isObject(value) || Symbol.iterator in value) return false;
  return Object.values(value).every((text) => text === undefined || typeof text === 'string');
}

function isPath(value: unknown): boolean {
  if (!isName(value) && !(isObject(value) && typeof value.href === 'string')) return false;
  return orUndefined(() => toPath(value as string | URL))?.includes('\0') === false;
}

function isLocation(value: unknown, more?: Record<string, Rule>): boolean {
  if (!isObject(value) || !('path' in value)) return isPath(value);
  const isSkipped = value.optional === true && (value.path === undefined || value.path === '');
  const rules = { path: ANYTHING, optional: BOOLEAN, ...more };
  return (isSkipped || isPath(value.path)) && fits(value, rules);
}

function isWatch(value: unknown): boolean {
  const isInterval = (ms: unknown): boolean => typeof ms === 'number' && ms >= 1 && ms < 2 ** 31;
  return typeof value === 'boolean' || fits(value, { interval: ['', isInterval] });
}

function isProfile(value: unknown): boolean {
  if (!oneOrMore(TEXT[1])(value)) return false;
  return profilesOf(value as string | string[]).every((name) => !/[/\\\0]|^\.+$/.test(name));
}
