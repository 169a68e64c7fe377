import type { Entry } from '../formats/entry';
import { Findings } from '../problems/finding';
import { checkDepth, entriesOfClass, fieldSlots } from '../shapes/class';
import type { VariantShape } from '../shapes/variant';
import { withClaims } from '../slots/layout';
import type { Context, Layout, Load, Schema, Slot } from '../slots/model';
import { narrow } from '../slots/narrow';
import { entriesUnder, namesVariables } from '../slots/query';
import { NO_LAYOUT, supplyOf } from '../slots/slot';
import { addUnder } from '../sources/indexes';
import type { Match } from '../sources/source';
import { findJsonTexts, isOnlyPlaceholder } from './json-text';

/** A slot's first layout. It reads no text, so a layout that depends on a text has to wait. */
export function layOut(slot: Slot, context: Context): Layout {
  const { shape, byDefault, hiddenByNull = NO_LAYOUT.claims } = slot;
  if (shape.isOneText || !slot.parent) {
    return withClaims(shape.layOut(slot, slot, context), hiddenByNull);
  }

  const { texts, blanks } = findJsonTexts(slot, context);
  const claims = [...hiddenByNull, ...blanks];
  const hasUnreadDefault = !!byDefault?.text || !!byDefault?.isDerived;
  const awaitsText = texts.length > 0 || hasUnreadDefault || isOnlyPlaceholder(slot, slot);
  if (!awaitsText) return withClaims(shape.layOut(slot, slot, context), claims);
  const matches = [...texts, ...entriesUnder(slot.key, slot.sources)];
  return { ...NO_LAYOUT, form: 'awaitsText', matches, claims };
}

/**
 * The final layout of a variant. It also claims the keys of the classes that were not chosen, so
 * that a file may keep `storage.bucket` while `storage.driver` is `disk`.
 *
 * @param tag The slot of the tag, built. A variant that is left out has none.
 */
export function layOutChosenClass(
  slot: Slot,
  shape: VariantShape,
  tag: Slot | undefined,
  context: Context,
): Layout {
  const chosen = shape.schemas.find((schema) => schema.tag === tag?.built.value);
  const others = shape.schemas.filter((schema) => schema !== chosen);
  const claims = claimsOfClasses(slot, others, context.load);
  if (tag?.failure) return { ...slot.layout, claims, failure: tag.failure };
  if (!tag || !chosen) return { ...slot.layout, form: 'absent', claims };
  return withClaims(shape.layOutChosen(slot, tag, chosen, context), claims);
}

/**
 * What the layouts of some classes would claim at a slot. No constructor runs and no text is read,
 * as these classes are not built: a variant has chosen another class, or a test has replaced them.
 */
export function claimsOfClasses(start: Slot, classes: readonly Schema[], load: Load): Match[] {
  const context = { load, findings: new Findings() };
  const claims: (readonly Match[])[] = [];
  // Without this, variants within variants would be laid out once for each way to reach them.
  const keysDone = new Map<Schema, string[]>();

  function claimClasses(slot: Slot, schemas: readonly Schema[]): void {
    const supply = supplyOf(slot);
    const matches = entriesOfClass(slot, supply);
    if (slot.parent && matches.length === 0 && !namesVariables(slot)) return;
    checkDepth(slot, matches);
    for (const schema of schemas) {
      if (keysDone.get(schema)?.includes(slot.key.text)) continue;
      addUnder(keysDone, schema, slot.key.text);
      for (const child of fieldSlots(slot, supply, schema, [])) claim(narrow(child, context));
    }
  }

  function claim(slot: Slot): void {
    const { shape, hiddenByNull = [] } = slot;
    claims.push(hiddenByNull);
    if (!shape.isOneText) {
      const { texts, blanks } = findJsonTexts(slot, context);
      claims.push(texts, blanks);
    }
    context.findings.attempt(() => {
      if (shape.schemas.length > 0) return claimClasses(slot, shape.schemas);
      const layout = shape.layOut(slot, slot, context);
      claims.push(layout.claims);
      layout.children.forEach(claim);
    });
  }

  claimClasses(start, classes);
  return claims.flat();
}

/** The entries behind some claims. A claim on a whole YAML list covers the entries of its items. */
export function claimedEntries(claims: readonly Match[]): Entry[] {
  const entries: Entry[] = [];
  for (const { entry } of claims) {
    entries.push(entry);
    entry.covers?.forEach((part) => entries.push(part));
  }
  return entries;
}
