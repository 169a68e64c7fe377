import { basename, dirname, join } from 'node:path';
import type { Entry } from '../formats/entry';
import type { Warning } from '../problems/finding';
import type { Load, Slot } from '../slots/model';
import type { EnvFile } from '../sources/copies';
import { envFileOfProfile } from '../sources/env-files';
import { fileOfProfile, profilesOf } from '../sources/files';
import type { Layers } from '../sources/layers';
import { type Path, pathAt } from '../sources/location';
import { isUnreadFile } from './look-around';
import { changesWith, withEnvFilesSwapped, withFile } from './what-if';

/** The variables that choose a stage. `AWS_PROFILE` and `SENTRY_ENVIRONMENT` are other programs'. */
const STAGE_VARIABLES = [
  ...['NODE_ENV', 'APP_ENV', 'ENV', 'APP_ENVIRONMENT', 'ENVIRONMENT', 'APP_STAGE', 'STAGE'],
  ...['APP_PROFILE', 'APP_PROFILES', 'PROFILE', 'PROFILES', 'SPRING_PROFILES_ACTIVE'],
];

/** The usual names of stages. `.env.local` and `.env.defaults` are no stage's files. */
export const STAGE_NAME =
  /^(?:dev(?:elop(?:ment)?)?|prod(?:uction)?|pre-?prod|test(?:ing)?|e2e|ci|qa|uat|stag(?:e|ing)|preview|sandbox|demo|docker)$/;

/** These profiles need no file, as the base files are usually written for them. */
export const DEVELOPMENT = ['development', 'dev', 'local', 'default'];

/** Whether a file is named for a stage, as `.env.test` and `prod.env` are. */
export function isFileOfStage(path: string, { profiles }: Layers): boolean {
  const words = basename(path).split('.');
  return words.some(
    (word) => STAGE_NAME.test(word) || (word !== 'local' && profiles.includes(word)),
  );
}

/** Warnings for `envFile: ['.env.local', '.env']`. That is the order of `@nestjs/config`, where the first file wins. */
export function filesInReverseOrder(roots: readonly Slot[], load: Load): Warning[] {
  const isMeantToWin = ({ path }: EnvFile, base: EnvFile): boolean => {
    const suffix = path.startsWith(`${base.path}.`) ? path.slice(base.path.length + 1) : '';
    return suffix === 'local' || isFileOfStage(suffix, load);
  };
  return load.envFiles.flatMap((file, index, all) => {
    const base = all.slice(index + 1).find((later) => isMeantToWin(file, later));
    const [change] = base ? changesWith(withEnvFilesSwapped(file, base, load), roots, load) : [];
    if (!base || !change) return [];
    const message = `${basename(file.path)} loses to ${basename(base.path)}, as the last file of envFile wins`;
    const hints = ['reverse the list, or pass envFile: true'];
    return { code: 'ambiguous', rule: 'file-order', message, hints, ...change };
  });
}

/** Warnings for `NODE_ENV=staging` in `.env`, which is read only after the files are chosen. */
export function stagesSetTooLate(roots: readonly Slot[], load: Load): Warning[] {
  const lines = linesThatNameStage(load);
  if (lines.length === 0 || hasChosenStage(load)) return [];
  return lines.flatMap((entry) =>
    profilesOf(entry.text).flatMap((stage): Warning[] => {
      const missed = findMissed(stage, roots, load);
      if (!missed) return [];
      const message = `is set too late to choose the files, so ${missed} is not read`;
      const hints = [`set ${entry.key}=${stage} as a real variable, and take it out of this file`];
      return [{ code: 'file', rule: 'unread-file', message, hints, key: entry.key, origin: entry }];
    }),
  );
}

/** The lines of the `.env` files that name a stage, where `process.env` does not. */
function linesThatNameStage({ envFiles, environments: [real] }: Layers): Entry[] {
  return STAGE_VARIABLES.flatMap((name) => {
    const entry = envFiles.findLast(({ entries }) => entries.has(name))?.entries.get(name);
    return entry && !entry.isCopied && !real?.variable(name) ? entry : [];
  });
}

/** Whether the program has a stage by other means, as `--profile` or a listed `.env.test` gives. */
function hasChosenStage(layers: Layers): boolean {
  const { profiles, envFiles } = layers;
  const listed = envFiles.filter(
    ({ path, entries }) => entries.size > 0 && layers.visits.get(path)?.path.profile === undefined,
  );
  return (
    profiles.some((name) => !DEVELOPMENT.includes(name)) ||
    listed.some(({ path }) => isFileOfStage(path, layers))
  );
}

/** What a stage would have added: a file that changes some value, or a profile inside a file. */
function findMissed(stage: string, roots: readonly Slot[], load: Load): string | undefined {
  if (!/^[\w-]+$/.test(stage) || load.profiles.includes(stage)) return undefined;
  const file = load.paths
    .flatMap((path) => filesOfStage(path, stage, load))
    .filter(({ absolute }) => isUnreadFile(absolute, load))
    .find((path) => changesWith(withFile(path, load), roots, load).length > 0);
  return (
    file?.shown ?? (load.profilesInFiles.includes(stage) ? `the profile "${stage}"` : undefined)
  );
}

function filesOfStage(path: Path, stage: string, { cwd }: Layers): Path[] {
  if (path.option === 'file') return [fileOfProfile(path, stage)];
  if (path.option !== 'envFile') return [];
  const beside = pathAt(join(dirname(path.shown), `.env.${stage}`), cwd);
  return [envFileOfProfile(path, stage), { ...beside, option: 'envFile' }];
}
