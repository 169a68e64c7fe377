import type { Findings } from '../problems/finding';
import { survey } from '../schema/nesting';
import type { ConfigClass } from '../schema/types';
import type { Layers } from '../sources/layers';
import type { SourceEntry } from '../sources/source';
import { Builder } from './build';
import { layOut } from './lay-out';
import { Scope } from './scope';
import { Secrets } from './secrets';
import type { Section, Slot } from './slot';
import { findStrays, type Stray } from './stray-keys';

/** Binds classes to one load's sources, and remembers what they read. */
export class Binder {
  private readonly secrets = new Secrets();
  private readonly read = new Set<SourceEntry>();
  private readonly listed = new Scope(this.secrets);
  private readonly sections = new Map<ConfigClass, Section>();

  constructor(private readonly layers: Layers) {}

  /**
   * The instances, which are of use only if `findings` got no error.
   *
   * @param areListed They are the `classes` option, whose keys every class's placeholders can see.
   */
  bind(
    types: readonly ConfigClass[],
    areListed: boolean,
    findings: Findings,
  ): Map<ConfigClass, object> {
    const { read, layers } = this;
    const { mistakes, endless } = survey(types);
    for (const mistake of mistakes) findings.error(mistake);

    // All are laid out before any is built, as a placeholder may name a key of a later class.
    const sections = types.flatMap((type) => {
      const scope = new Scope(this.secrets, this.listed);
      const section = layOut(type, {
        scope,
        findings,
        read,
        endless,
        sources: layers.sources,
        depth: 0,
      });
      if (!section) return [];
      scope.sections.push(section);
      if (areListed) this.listed.sections.push(section);
      this.sections.set(type, section);
      return section;
    });

    const builder = new Builder(layers, read, findings);
    for (const section of sections) builder.build(section);
    return new Map(sections.map(({ schema, instance }) => [schema.type, instance]));
  }

  /** The entries that no class has read so far: `all`, or those that resemble an unset key. */
  strays(all: boolean): Stray[] {
    return findStrays(this.slots(), this.read, this.layers, all);
  }

  maskedTexts(): string[] {
    return [...this.secrets.textsIn(this.slots())];
  }

  private slots(): Slot[] {
    return [...this.sections.values()].flatMap(({ slots }) => slots);
  }
}
