import { basename } from 'node:path';
import type { Warning } from '../problems/finding';
import { stampOf } from '../sources/disk';
import { envFileOfProfile, envFilesOfProfile } from '../sources/env-files';
import { fileOfProfile } from '../sources/files';
import type { Layers } from '../sources/layers';
import type { Path } from '../sources/location';
import { DEVELOPMENT } from './stages';

/** With `profiles: true` these need no file either, as they often have only real variables. */
const USUAL_STAGES = ['production', 'test'];
const SAME_STAGE = [
  ['dev', 'development'],
  ['prod', 'production'],
];
const ENDINGS = ['.properties', '.yaml', '.yml', '.json'];

/** The findings for a profile that has no file at all, and so may be mistyped. */
export function profilesWithoutFile(layers: Layers): Warning[] {
  const { profiles, paths, visits, areFilesRead } = layers;
  const hasEnvProfiles = paths.some((path) => path.profiles);
  return (areFilesRead ? profiles : []).flatMap((profile): Warning[] => {
    const needsNoFile =
      DEVELOPMENT.includes(profile) || (hasEnvProfiles && USUAL_STAGES.includes(profile));
    if (needsNoFile || findPassedOver(profile, layers).length > 0) return [];

    const ownFiles = paths
      .flatMap((path) => ownFilesOf(path, profile))
      .map(({ absolute }) => absolute);
    const isNamedForIt = ({ option, absolute }: Path): boolean =>
      option === 'envFile' && basename(absolute).split('.').includes(profile);
    const isMatched =
      ownFiles.some((absolute) => visits.get(absolute)?.state !== 'absent') ||
      layers.profilesInFiles.includes(profile) ||
      paths.some(isNamedForIt);
    if (isMatched) return [];
    const message = `the profile "${profile}" matches no file`;
    const hints = ownFiles.map((absolute) => `looked for ${absolute}`);
    return [{ code: 'file', rule: 'profile', message, hints }];
  });
}

/**
 * Warnings for a file that is named for an active profile as another tool would name it.
 *
 * @param matters Picks the files to warn of.
 */
export function passedOverFiles(layers: Layers, matters: (path: Path) => boolean): Warning[] {
  const { profiles, areFilesRead } = layers;
  if (!areFilesRead) return [];
  return (profiles.length > 0 ? profiles : ['default']).flatMap((profile) =>
    findPassedOver(profile, layers)
      .filter(matters)
      .map(({ shown, hint }) => ({
        code: 'file',
        rule: 'unread-file',
        message: `is not read, though its name is for the profile "${profile}"`,
        hints: [hint],
        origin: { source: shown },
      })),
  );
}

function findPassedOver(profile: string, layers: Layers): FileOfOtherTool[] {
  return layers.paths
    .flatMap((path) => filesOfOtherTools(path, profile, layers))
    .filter((path) => isThereUnread(path, layers));
}

/** The files that a profile adds to one of the listed files. */
function ownFilesOf(path: Path, profile: string): Path[] {
  return path.option === 'file' ? [fileOfProfile(path, profile)] : envFilesOfProfile(path, profile);
}

type FileOfOtherTool = Path & { readonly hint: string };

/** The files that other tools would read for a profile, each with how to have it read here. */
function filesOfOtherTools(path: Path, profile: string, { visits }: Layers): FileOfOtherTool[] {
  if (path.option === 'directory') return [];
  if (profile === 'default') {
    const hint = "list it in file, or pass profile: 'default'";
    return path.option === 'file' ? [{ ...fileOfProfile(path, profile), hint }] : [];
  }

  const [own] = ownFilesOf(path, profile);
  if (!own) {
    const name = basename(path.shown);
    const option =
      name === '.env'
        ? "envFile: true, or envFile: { path: '.env', profiles: true }"
        : `envFile: { path: '${name}', profiles: true }`;
    const hint = `pass ${option}, which reads '${name}.${profile}' too`;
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
