import { Findings } from '../problems/finding';
import { namesVariables } from '../schema/nesting';
import type { Schema } from '../schema/schema';
import type { Source } from '../sources/source';
import { findJsonTexts } from './json-text';
import { Layout } from './lay-out';
import type { Load } from './load';
import type { Slot } from './slot';

/**
 * Marks the entries that a class would read, and builds nothing: for the variants that were not
 * chosen, and for a class that a test has replaced.
 */
export class MarkingLayout extends Layout {
  /** Without this, variants within variants would be laid out once for each way to reach them. */
  private readonly done = new Map<Schema, Set<string>>();

  constructor(load: Load) {
    super({ ...load, slots: [] }, new Findings(), new Set());
  }

  override fillClass(slot: Slot, schemas: readonly Schema[], sources: readonly Source[]): void {
    if (slot.parent && slot.matches.length === 0 && !namesVariables(slot.shape)) return;
    for (const schema of schemas) {
      const keys = this.done.get(schema) ?? new Set();
      if (keys.has(slot.key.text)) continue;
      this.done.set(schema, keys.add(slot.key.text));
      this.fillFields({ ...slot }, schema, [], sources);
    }
  }

  protected override fillSeveral(slot: Slot, sources: readonly Source[]): void {
    this.markTaken(slot, findJsonTexts(slot, sources, this.load, this.findings));
    this.fillFrom(slot, sources);
  }
}
