// Installs a Node hook's repository and dependencies with npm.

import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { packageJsonIn, packageScripts } from '../../ecosystems/package-json.ts';
import { namesIn } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import type { Installation } from '../language.ts';
import { clearDevEngines } from './dev-engines.ts';
import { programsOnPath } from './programs.ts';

const QUIET = ['--no-fund', '--no-audit', '--no-progress', '--no-update-notifier'];
const BUILD_SCRIPTS = ['prepare', 'prepack', 'prepublish', 'preinstall', 'install', 'postinstall'];

/** Flags for what npm 12 refuses unless it is told, and older ones allow. */
interface Permissions {
  sources: string[];
  scriptsOf(tarball: string): string[];
}

export async function installWithNpm(installation: Installation): Promise<void> {
  const { folder, toolchain, dependencies, source, run } = installation;
  const [npm = 'npm'] = programsOnPath('npm', `${dirname(toolchain.program)}${delimiter}${process.env.PATH}`);
  const { sources, scriptsOf } = permissionsIn(
    await run([npm, 'config', 'list', '--global', '--no-json', '--no-long']),
  );
  // A repository needs no package of its own where its dependencies bring the command.
  const isPackage = source && (dependencies.length === 0 || existsSync(join(source, 'package.json')));
  const tarball = isPackage && (await pack(npm, source, sources, installation));
  const own = tarball ? [...scriptsOf(tarball), tarball] : [];
  const flags = ['--global', '--prefix', folder, '--install-links', ...QUIET, ...sources];
  await run([npm, 'install', ...flags, ...own, ...dependencies]).catch((error: unknown) => {
    const kind = error instanceof PrekError && /\bEALLOW(GIT|REMOTE)\b/.exec(error.message)?.[1];
    if (!kind) throw error;
    const hint = `If you trust that source, add \`--allow-${kind.toLowerCase()}=all\` to \`additional_dependencies\`.`;
    throw new PrekError(error.message, { hint });
  });
}

/** Only what the config names is allowed, and the user's own settings stand. `listing` holds those and npm's version. */
function permissionsIn(listing: string): Permissions {
  if (!(Number(/^; npm version = (\d+)/m.exec(listing)?.[1]) >= 12)) return { sources: [], scriptsOf: () => [] };
  const setting = (name: string): string | undefined => new RegExp(`^${name} = (.+)`, 'm').exec(listing)?.[1];
  const trusted: string[] = [JSON.parse(setting('allow-scripts') ?? '[]')].flat();
  return {
    sources: ['allow-git', 'allow-remote'].filter((name) => !setting(name)).map((name) => `--${name}=root`),
    scriptsOf: (tarball) => [`--allow-scripts=${[...trusted, tarball].join(',')}`],
  };
}

/** Returns the path of a tarball of the repository, built with its development dependencies if it has scripts. */
async function pack(npm: string, source: string, sources: string[], installation: Installation): Promise<string> {
  const { folder, copyOfSource, run } = installation;
  const manifest = packageJsonIn(source);
  if (!manifest) {
    throw new PrekError('its repository is not installable, because it has no valid `package.json`', {
      hint: 'Add one that declares the entry under `bin`, and `git add` it.',
    });
  }
  const work = join(folder, 'work');
  const scripts = packageScripts(source);
  const needsBuilding = BUILD_SCRIPTS.some((name) => scripts.get(name));
  const cwd = needsBuilding || 'devEngines' in manifest ? copyOfSource() : source;
  if (cwd !== source) clearDevEngines(cwd);
  // Left to search, npm would take the folder for a workspace of any project around the store whose globs match it.
  const here = ['--prefix', cwd];
  mkdirSync(work, { recursive: true });
  if (needsBuilding) {
    const granted = installation.dependencies.filter((item) => /^--allow-(?:git|remote)=/.test(item));
    await run([npm, 'install', ...here, '--include=dev', '--global=false', ...QUIET, ...sources, ...granted], { cwd });
  }
  await run([npm, 'pack', ...here, '--pack-destination', work], { cwd });
  return join(work, namesIn(work).find((name) => name.endsWith('.tgz')) ?? '');
}
