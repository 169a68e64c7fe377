import { Binder } from '../binding/binder';
import { didYouMean, type Stray, unknownKey } from '../binding/stray-keys';
import { type Finding, Findings } from '../problems/finding';
import { errorOf } from '../problems/props-error';
import type { ConfigClass } from '../schema/types';
import { type Layers, openLayers } from '../sources/layers';
import type { Source } from '../sources/source';
import { checkOptions, LOAD_RULES, type LoadOptions, type PropsLogger } from './options';
import { WarningLog } from './warning-log';

/** What a way into the library adds to the user's options. */
interface Setting {
  /** The sources of `fromMap` and `fromConfig`, the lowest first. */
  readonly given?: readonly Source[];
  /** Used unless the options name one. */
  readonly logger?: PropsLogger;
}

/**
 * One load: its sources, read once, and the instances built from them. Every way into the library
 * drives one of these. Its steps only collect what they find, and `report` throws it all at once.
 */
export class Loader {
  readonly classes: readonly ConfigClass[];
  readonly instances = new Map<ConfigClass, object>();
  readonly warnings: WarningLog;
  private readonly layers: Layers;
  private readonly binder: Binder;
  private pending = new Findings();
  /** Two classes that read one entry find the same things about it. */
  private readonly seen = { errors: new Set<string>(), warnings: new Set<string>() };
  private keysChecked = false;

  /** Reads the sources and builds `classes`. */
  constructor(
    readonly options: LoadOptions,
    { given = [], logger = console }: Setting = {},
  ) {
    checkOptions(options, LOAD_RULES);
    this.classes = [...new Set(options.classes)];
    this.warnings = new WarningLog(options.logger ?? logger);
    this.layers = openLayers(options, given, this.pending);
    this.binder = new Binder(this.layers);
    this.bind(this.classes, true);
  }

  /** Builds those of `types` that are not built yet, each as it would be built alone. */
  build(types: readonly ConfigClass[]): this {
    for (const type of types) if (!this.instances.has(type)) this.bind([type], false);
    return this;
  }

  /** Looks, once, for file keys that nothing has read. */
  checkKeys(): this {
    const { errors } = this.pending;
    // Behind these errors may lie the very field or placeholder that reads a key.
    const isBlind =
      !this.layers.complete || errors.some(({ code }) => code === 'definition' || code === 'limit');
    if (this.keysChecked || isBlind) return this;
    this.keysChecked = true;

    const { strict = false } = this.options;
    const missing = missingKeys(errors);
    for (const stray of this.binder.strays(strict)) {
      // A key that is missing names its look-alike itself.
      if (!stray.source.traits.checked || missing.delete(stray.meant)) continue;
      this.pending[strict ? 'error' : 'warn'](unknownKey(stray));
    }
    return this;
  }

  /** Logs the new warnings, and throws if anything is wrong. */
  report(): this {
    const { errors, warnings } = this.pending;
    this.pending = new Findings();
    this.seen.errors.clear();
    this.warnings.add(warnings);
    if (errors.length > 0) {
      throw errorOf(this.withSuggestions(this.causesAmong(errors)), this.binder.maskedTexts());
    }
    return this;
  }

  private bind(types: readonly ConfigClass[], areListed: boolean): void {
    const findings = new Findings();
    const instances = this.binder.bind(types, areListed, findings);
    if (findings.errors.length === 0) {
      for (const [type, instance] of instances) this.instances.set(type, instance);
    }
    for (const kind of ['errors', 'warnings'] as const) {
      for (const finding of findings[kind]) {
        const identity = identityOf(finding);
        if (!this.seen[kind].has(identity)) this.pending[kind].push(finding);
        this.seen[kind].add(identity);
      }
    }
  }

  /** One cause gives one problem: a file that is missing does not also make its keys missing. */
  private causesAmong(errors: readonly Finding[]): readonly Finding[] {
    const missing = missingKeys(errors);
    const causes = errors.filter(
      ({ code, restsOn }) =>
        restsOn === undefined ||
        !(this.layers.mayHaveLost(restsOn) || (code !== 'missing' && missing.has(restsOn))),
    );
    return causes.length > 0 ? causes : errors;
  }

  private withSuggestions(errors: readonly Finding[]): readonly Finding[] {
    if (!errors.some(({ code }) => code === 'missing')) return errors;
    const lookAlikes = new Map<string | undefined, Stray>(
      this.binder
        .strays(false)
        .toReversed()
        .map((stray) => [stray.meant, stray]),
    );
    return errors.map((error) => {
      const stray = error.code === 'missing' ? lookAlikes.get(error.key) : undefined;
      return stray ? { ...error, hints: [...(error.hints ?? []), didYouMean(stray)] } : error;
    });
  }
}

function missingKeys(errors: readonly Finding[]): Set<string | undefined> {
  return new Set(errors.filter(({ code }) => code === 'missing').map(({ key }) => key));
}

function identityOf({ code, key, field, origin, message, reason, hints }: Finding): string {
  return JSON.stringify([code, key ?? field, origin, message, reason, hints]);
}
