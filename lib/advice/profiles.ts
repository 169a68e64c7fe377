import { basename } from 'node:path';
import type { Finding } from '../problems/finding';
import { stampOf } from '../sources/disk';
import { fileOfProfile } from '../sources/files';
import type { Layers } from '../sources/layers';
import type { Path } from '../sources/location';

/** These profiles need no file, as the base files are usually written for them. */
const DEVELOPMENT = ['development', 'dev', 'local', 'default'];
const ENDINGS = ['.properties', '.yaml', '.yml', '.json'];

interface ProfileWarnings {
  /** A file is named for an active profile, as another tool would name it, and is not read. */
  readonly passedOver: Finding[];
  /** A profile has no file at all, and so may be mistyped. */
  readonly unmatched: Finding[];
}

export function profileWarnings(layers: Layers): ProfileWarnings {
  const { profiles, paths, visits, areFilesRead } = layers;
  const found: ProfileWarnings = { passedOver: [], unmatched: [] };
  if (!areFilesRead) return found;

  const files = paths.filter(({ option }) => option === 'file');
  const envFiles = paths.filter(({ option }) => option === 'envFile');
  for (const profile of profiles.length > 0 ? profiles : ['default']) {
    const passedOver = filesOfOtherTools(profile, files, envFiles).filter(
      ({ absolute }) => !visits.has(absolute) && stampOf(absolute) !== 'absent',
    );
    for (const { shown, hint } of passedOver) {
      const message = `is not read, though its name is for the profile "${profile}"`;
      found.passedOver.push({ code: 'file', message, hints: [hint], origin: { source: shown } });
    }
    if (passedOver.length > 0 || DEVELOPMENT.includes(profile)) continue;

    const ownFiles = files.map((path) => fileOfProfile(path, profile).absolute);
    const isMatched =
      ownFiles.some((absolute) => visits.get(absolute)?.state !== 'absent') ||
      layers.profilesInFiles.includes(profile) ||
      envFiles.some(({ absolute }) => basename(absolute).split('.').includes(profile));
    if (isMatched) continue;
    const message = `the profile "${profile}" matches no file`;
    const hints = ownFiles.map((absolute) => `looked for ${absolute}`);
    found.unmatched.push({ code: 'file', message, hints });
  }
  return found;
}

type FileOfOtherTool = Pick<Path, 'shown' | 'absolute'> & { readonly hint: string };

/** The files that other tools would read for a profile, each with how to have it read here. */
function filesOfOtherTools(
  profile: string,
  files: readonly Path[],
  envFiles: readonly Path[],
): FileOfOtherTool[] {
  if (profile === 'default') {
    const hint = "list it in file, or pass profile: 'default'";
    return files.map((path) => ({ ...fileOfProfile(path, profile), hint }));
  }
  const names = profile === 'dev' || profile === 'development' ? ['dev', 'development'] : [profile];
  const besideFiles = files.flatMap((path) => {
    const hint = `rename it to ${basename(fileOfProfile(path, profile).absolute)}`;
    return names.flatMap((name) =>
      ENDINGS.map((ending) => ({ ...fileOfProfile(path, name, ending), hint })),
    );
  });
  const besideEnvFiles = envFiles.map(({ shown, absolute }) => ({
    shown: `${shown}.${profile}`,
    absolute: `${absolute}.${profile}`,
    hint: `list it, as in envFile: ['${basename(shown)}', { path: '${basename(shown)}.${profile}', optional: true }]`,
  }));
  return [...besideFiles, ...besideEnvFiles];
}
