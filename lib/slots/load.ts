import type { Entry } from '../formats/entry';
import type { ConfigClass } from '../schema/types';
import type { Layers } from '../sources/layers';
import type { Source } from '../sources/source';
import type { Secrets } from './secrets';
import type { Slot } from './slot';

/**
 * One read of the sources, and all that has been laid over them. `loader/` takes it step by step.
 */
export interface Load {
  readonly layers: Layers;
  /** The `classes` option. Every class's placeholders can see their keys. */
  readonly listed: ReadonlySet<ConfigClass>;
  /** The slot of each class that was laid out. */
  readonly roots: Map<ConfigClass, Slot>;
  /** Every slot, in the order of its making. */
  readonly slots: Slot[];
  /** The entries that a field or a placeholder asked for, whether or not they won. */
  readonly read: Set<Entry>;
  /** The sources that were made of JSON text. */
  readonly unpacked: Source[];
  readonly secrets: Secrets;
}
