import { bindApart } from '../binding/bind';
import type { Entry } from '../formats/entry';
import { type LoadedProps, reloaderOf } from '../loader/loaded-props';
import type { ConfigClass, Load } from '../slots/model';
import type { Application, RootOfApplication } from './application';
import type { Call } from './call';

/**
 * `app.get(LoadedProps)` gives the root that Nest has registered last, which may be a library's. So a
 * library's root hands on a call for a class of the application, unless the library has values of
 * its own for that class.
 */
export function fallBackOnGlobalRoot(library: Call, application: Application): void {
  const reloader = reloaderOf(application.ownLoads.get(library));
  if (!reloader) return;
  const known = new Map<ConfigClass, LoadedProps>();
  reloader.fallbackRootFor = (type) => {
    if (known.has(type)) return known.get(type);
    const props = application.globalRoots.find((root) => provides(root, type))?.props;
    if (!props || hasOwnValues(type, reloader.result, reloaderOf(props)?.result)) return undefined;
    known.set(type, props);
    return props;
  };
}

function provides({ call, features, props }: RootOfApplication, type: ConfigClass): boolean {
  const isBuilt = reloaderOf(props)?.result.instances.has(type) === true;
  return isBuilt || features.has(type) || call.options.classes.includes(type);
}

/** A real variable that the application reads too, as for `env: 'DB_HOST'`, is not the library's own. */
function hasOwnValues(type: ConfigClass, library: Load, application: Load | undefined): boolean {
  const isShared = (entry: Entry): boolean => {
    const same = application?.environments[0]?.variable(entry.key);
    const isReal = library.environments[0]?.variable(entry.key) === entry;
    return isReal && same?.text === entry.text && application?.claimed.has(same) === true;
  };
  return ![...bindApart(type, library).claimed].every(isShared);
}
