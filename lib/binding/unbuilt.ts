import { Findings } from '../problems/finding';
import { fieldSlots, findFields } from '../shapes/class';
import type { Binding, Schema, Slot } from '../slots/model';
import { markTaken, namesVariables } from '../slots/query';
import { addUnder } from '../sources/indexes';
import { findJsonTexts } from './json-text';
import { narrow } from './narrow';

/**
 * Marks the entries that some classes would read in a slot, and builds nothing. This is for the
 * variants that were not chosen, and for a class that a test has replaced.
 */
export function markKeysRead(start: Slot, classes: readonly Schema[], outer: Binding): void {
  const binding = { load: outer.load, findings: new Findings(), slots: [], resolve: outer.resolve };
  // Without this, variants within variants would be laid out once for each way to reach them.
  const done = new Map<Schema, string[]>();

  function markClasses(slot: Slot, schemas: readonly Schema[]): void {
    if (slot.parent && slot.matches.length === 0 && !namesVariables(slot)) return;
    for (const schema of schemas) {
      if (done.get(schema)?.includes(slot.key.text)) continue;
      addUnder(done, schema, slot.key.text);
      fieldSlots({ ...slot, schema }, schema, []).forEach(mark);
    }
  }

  function mark(slot: Slot): void {
    binding.findings.attempt(() => {
      narrow(slot, binding);
      const { shape } = slot;
      if (!shape.isOneText) markTaken(slot, findJsonTexts(slot, binding), binding);
      if (shape.schemas.length === 0) shape.layOut(slot, binding);
      else if (findFields(slot)) markClasses(slot, shape.schemas);
      slot.children.forEach(mark);
    });
  }

  markClasses(start, classes);
}
