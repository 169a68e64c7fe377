import { mayBeLeftOut } from '../slots/defaults';
import { type Binding, type Slot, Stage } from '../slots/model';
import { variablesIn } from '../slots/query';
import type { Layers } from '../sources/layers';
import type { Match } from '../sources/source';
import { variablesFor } from '../sources/variable-name';

/** Whether a slot, or a class around it, is an optional class in which no source sets anything. */
export function isLeftOut(slot: Slot | undefined, binding: Binding): boolean {
  if (!slot) return false;
  const isOptionalClass = slot.shape.schemas.length > 0 && mayBeLeftOut(slot);
  if (isOptionalClass && !(slot.isSet ??= isSet(slot, binding))) return true;
  return isLeftOut(slot.parent, binding);
}

/** A key that no field declares counts too, and so does one that has failed. */
function isSet(slot: Slot, binding: Binding): boolean {
  const { load, findings } = binding;
  const { form, matches, children, failure } = slot;
  if (form === 'text') {
    if (matches.length === 0) return false;
    const read = findings.attempt(() => binding.resolve(slot, Stage.Read));
    return !read || read.reading?.match !== undefined;
  }
  const isUnread = ({ entry, byVariable }: Match): boolean =>
    !byVariable && entry.text !== '' && !load.read.has(entry);
  if (failure || matches.some(isUnread) || children.some((child) => isSet(child, binding))) {
    return true;
  }
  return form === undefined && hasVariable(slot, load);
}

/** For a slot that is not laid out yet, whether one of the variables that it may read is set. */
function hasVariable({ shape, key, field }: Slot, { environments, envPrefix }: Layers): boolean {
  const names = [
    ...variablesFor(key.text, field.variables, envPrefix),
    ...variablesIn(shape.schemas, key, envPrefix),
  ];
  return names.some((name) => environments.some((source) => source.variable(name)?.text.trim()));
}
