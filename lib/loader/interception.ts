import { load } from './load';

let loader = load;

/** What `loadProps` and the `from` functions call. */
export const loadForProgram: typeof load = (options, extras) => loader(options, extras);

/** The command line's one way in: it imports a module that may load as it is imported. */
export function interceptLoads(replacement: typeof load): void {
  loader = replacement;
}
