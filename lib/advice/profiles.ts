import { basename, dirname, join } from 'node:path';
import type { Entry } from '../formats/entry';
import type { Warning } from '../problems/finding';
import { stampOf } from '../sources/disk';
import { envFileOfProfile } from '../sources/env-files';
import { fileOfProfile, profilesOf } from '../sources/files';
import type { Layers } from '../sources/layers';
import { type Path, pathAt } from '../sources/location';

/** These profiles need no file, as the base files are usually written for them. */
const DEVELOPMENT = ['development', 'dev', 'local', 'default'];
/** With `profiles: true` these need no file either, as they often have only real variables. */
const USUAL_STAGES = ['production', 'test'];
const SAME_STAGE = [
  ['dev', 'development'],
  ['prod', 'production'],
];
const ENDINGS = ['.properties', '.yaml', '.yml', '.json'];

interface ProfileWarnings {
  /** Warnings for a file that is named for an active profile as another tool would name it. */
  readonly passedOver: Warning[];
  /** Findings for a profile that has no file at all, and so may be mistyped. */
  readonly unmatched: Warning[];
}

export function profileWarnings(layers: Layers): ProfileWarnings {
  const { profiles, paths, visits, areFilesRead } = layers;
  const found: ProfileWarnings = { passedOver: [], unmatched: [] };
  if (!areFilesRead) return found;

  const hasEnvProfiles = paths.some((path) => path.profiles);
  for (const profile of profiles.length > 0 ? profiles : ['default']) {
    const passedOver = paths
      .flatMap((path) => filesOfOtherTools(path, profile, layers))
      .filter((path) => isThereUnread(path, layers));
    for (const { shown, hint } of passedOver) {
      const message = `is not read, though its name is for the profile "${profile}"`;
      found.passedOver.push({
        code: 'file',
        rule: 'unread-file',
        message,
        hints: [hint],
        origin: { source: shown },
      });
    }
    const needsNoFile =
      DEVELOPMENT.includes(profile) || (hasEnvProfiles && USUAL_STAGES.includes(profile));
    if (passedOver.length > 0 || needsNoFile) continue;

    const ownFiles = paths.flatMap((path) => ownFileOf(path, profile)?.absolute ?? []);
    const isNamedForIt = ({ option, absolute }: Path): boolean =>
      option === 'envFile' && basename(absolute).split('.').includes(profile);
    const isMatched =
      ownFiles.some((absolute) => visits.get(absolute)?.state !== 'absent') ||
      layers.profilesInFiles.includes(profile) ||
      paths.some(isNamedForIt);
    if (isMatched) continue;
    const message = `the profile "${profile}" matches no file`;
    const hints = ownFiles.map((absolute) => `looked for ${absolute}`);
    found.unmatched.push({ code: 'file', rule: 'profile', message, hints });
  }
  return found;
}

/** The file that a profile adds to one of the listed files. */
function ownFileOf(path: Path, profile: string): Path | undefined {
  if (path.option === 'file') return fileOfProfile(path, profile);
  return path.profiles ? envFileOfProfile(path, profile) : undefined;
}

type FileOfOtherTool = Path & { readonly hint: string };

/** The files that other tools would read for a profile, each with how to have it read here. */
function filesOfOtherTools(path: Path, profile: string, { visits }: Layers): FileOfOtherTool[] {
  if (path.option === 'directory') return [];
  if (profile === 'default') {
    const hint = "list it in file, or pass profile: 'default'";
    return path.option === 'file' ? [{ ...fileOfProfile(path, profile), hint }] : [];
  }

  const own = ownFileOf(path, profile);
  if (!own) {
    const name = basename(path.shown);
    const hint = `pass envFile: { path: '${name}', profiles: true }, which reads '${name}.${profile}' too`;
    return [{ ...envFileOfProfile(path, profile), hint }];
  }
  const hint = `rename it to ${basename(own.absolute)}`;
  const names = SAME_STAGE.find((pair) => pair.includes(profile)) ?? [profile];
  if (path.option === 'envFile') {
    const isOwnAbsent = visits.get(own.absolute)?.state === 'absent';
    return isOwnAbsent ? names.map((name) => ({ ...envFileOfProfile(path, name), hint })) : [];
  }
  // Only development is tried under both of its names. For `app-prod.properties` under
  // `production`, another warning already says that the profile matches no file.
  return (names.includes('dev') ? names : [profile]).flatMap((name) =>
    ENDINGS.map((ending) => ({ ...fileOfProfile(path, name, ending), hint })),
  );
}

function isThereUnread({ absolute }: Path, { visits }: Layers): boolean {
  return !visits.has(absolute) && stampOf(absolute) !== 'absent';
}

/** The variables that choose a stage. `AWS_PROFILE` and `SENTRY_ENVIRONMENT` are other programs'. */
const STAGE_VARIABLES = [
  ...['NODE_ENV', 'APP_ENV', 'ENV', 'APP_ENVIRONMENT', 'ENVIRONMENT', 'APP_STAGE', 'STAGE'],
  ...['APP_PROFILE', 'APP_PROFILES', 'PROFILE', 'PROFILES', 'SPRING_PROFILES_ACTIVE'],
];

/** The entries of the `.env` files that name a stage, where no real variable does. */
export function stagesInEnvFiles({ envFiles, environments: [real] }: Layers): Entry[] {
  const found = new Map<string, Entry>();
  for (const { entries } of envFiles) {
    for (const name of STAGE_VARIABLES) {
      const entry = entries.get(name);
      if (entry && !real?.variable(name)) found.set(name, entry);
    }
  }
  return [...found.values()];
}

/** Warnings for `NODE_ENV=staging` in `.env`, which is read only after the files are chosen. */
export function stagesSetTooLate(entry: Entry, layers: Layers): Warning[] {
  if (hasChosenStage(layers)) return [];
  return profilesOf(entry.text).flatMap((stage) => stageSetTooLate(entry, stage, layers));
}

/** Whether the program has a stage by other means, as `--profile` or a listed `.env.test` gives. */
function hasChosenStage({ profiles, envFiles }: Layers): boolean {
  const ofFiles = envFiles.flatMap(({ path, entries }) =>
    entries.size > 0 ? (/^\.env\.(\w+)$/.exec(basename(path))?.[1] ?? []) : [],
  );
  const isStage = (name: string): boolean => !DEVELOPMENT.includes(name);
  return profiles.some(isStage) || ofFiles.some((name) => USUAL_STAGES.includes(name));
}

function stageSetTooLate(entry: Entry, stage: string, layers: Layers): Warning[] {
  if (!/^[\w-]+$/.test(stage) || layers.profiles.includes(stage)) return [];
  const unread = layers.paths
    .flatMap((path) => {
      if (path.option === 'file') return fileOfProfile(path, stage);
      if (path.option !== 'envFile') return [];
      const beside = pathAt(join(dirname(path.shown), `.env.${stage}`), layers.cwd);
      return [envFileOfProfile(path, stage), beside];
    })
    .find((path) => isThereUnread(path, layers));
  const inFiles = layers.profilesInFiles.includes(stage) ? `the profile "${stage}"` : undefined;
  const missed = unread?.shown ?? inFiles;
  if (!missed) return [];
  return [
    {
      code: 'file',
      rule: 'unread-file',
      message: `is set too late to choose the files, so ${missed} is not read`,
      hints: [`set ${entry.key}=${stage} as a real variable, and take it out of this file`],
      key: entry.key,
      origin: entry,
    },
  ];
}
