// Where a command may find the packages that it loads. A launcher often stays the same when they are upgraded.

import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { shebangOf } from '../../files/shebang.ts';
import { findProgram } from '../../process/find.ts';
import { isFile, namesIn, statOrNothing, textOrNothing } from '../../support/disk.ts';
import { trueFolder, upward } from '../../support/paths.ts';
import { type EcosystemName, LOCK_FILES } from '../names.ts';

/** Files that choose the versions of tools which are kept elsewhere, or installed on demand. */
const PINS: Record<EcosystemName, string[]> = {
  npm: ['yarn.lock', '.node-version', '.pnp.cjs', '.pnp.data.json'],
  pypi: [...LOCK_FILES.pypi, 'pyproject.toml', '.python-version'],
  cargo: ['rust-toolchain', 'rust-toolchain.toml'],
  go: [],
};
const PINS_OF_MANAGERS = ['.tool-versions', 'mise.toml', '.mise.toml'];
const PINS_OF_OTHER_LANGUAGES = ['Gemfile.lock', '.ruby-version'];
const VERSION_VARIABLE = /^((PY|NOD|RB)ENV|(ASDF|MISE)_\w+)_VERSION$/;
const RUST_PROXY = /^(cargo(-clippy|-fmt)?|rustc|rustfmt|rustup)(\.exe)?$/;
const PYTHON = /^(python|pypy)[\d.]*t?(\.exe)?$/i;

export interface Installation {
  /** Folders of packages. */
  folders: string[];
  /** Whatever else decides the versions. It names no path. */
  choices: string[];
}

/**
 * What a command that runs in the folder can reach, as `npx`, `uv run` and scripts do. Without `ecosystems`, it may be
 * of any language.
 */
export function installedAround(
  directory: string,
  env: NodeJS.ProcessEnv,
  ecosystems?: EcosystemName[],
): { folders: string[]; pins: string[] } {
  const above = upward(directory);
  const present = (names: string[]): string[] =>
    above.flatMap((folder) => names.map((name) => join(folder, name))).filter(statOrNothing);
  const active = [env.VIRTUAL_ENV, env.UV_PROJECT_ENVIRONMENT, env.CONDA_PREFIX].flatMap((path) =>
    path ? resolve(directory, path) : [],
  );
  const installations = new Set([...present(['node_modules', '.venv', 'venv']), ...active]);
  const pins = ecosystems?.flatMap((name) => PINS[name]) ?? [...Object.values(PINS).flat(), ...PINS_OF_OTHER_LANGUAGES];
  return {
    folders: [...installations].flatMap((folder) => packageFoldersIn(folder, ecosystems)),
    pins: present([...pins, ...PINS_OF_MANAGERS]),
  };
}

/** Of a `node_modules` or a Python environment. None if it belongs to another ecosystem. */
export function packageFoldersIn(installation: string, ecosystems: EcosystemName[] = ['npm', 'pypi']): string[] {
  if (basename(installation) === 'node_modules') return ecosystems.includes('npm') ? [installation] : [];
  return ecosystems.includes('pypi') ? sitesOf(installation) : [];
}

/** What is installed with the program, with what it links to, and with the interpreter of its `#!` line. */
export function installedWith(program: string, env: NodeJS.ProcessEnv): Installation {
  const real = trueFolder(program);
  const parts = [...new Set([program, real, ...interpreterOf(real, env)])].map((path) =>
    basename(dirname(path)) === 'shims'
      ? keptByManager(dirname(dirname(path)), env)
      : {
          folders: [...modulesOf(path), ...pythonSitesOf(path, env), ...condaRecordsOf(path)],
          choices: RUST_PROXY.test(basename(path)) ? keptByRustup(env) : [],
        },
  );
  return {
    folders: [...new Set(parts.flatMap(({ folders }) => folders))],
    choices: parts.flatMap(({ choices }) => choices),
  };
}

/** The folder whose path an installer writes into the launcher, if it is one of a Python environment or of `node_modules/.bin`. */
export function homeOfLauncher(path: string): string | undefined {
  const prefix = dirname(dirname(path));
  if (basename(prefix) === 'node_modules' && basename(dirname(path)) === '.bin') return dirname(prefix);
  return isFile(join(prefix, 'pyvenv.cfg')) || condaRecordsOf(path).length > 0 ? prefix : undefined;
}

/** The program of its `#!` line, if it has one. */
export function interpreterOf(script: string, env: NodeJS.ProcessEnv): string[] {
  const [name] = shebangOf(script);
  return [name && findProgram(name, dirname(script), env)].flatMap((file) => file || []);
}

/** The outermost `node_modules` that holds the file. On Windows a global launcher lies beside it instead. */
function modulesOf(path: string): string[] {
  const holder = upward(path).findLast((folder) => basename(folder) === 'node_modules');
  return [holder ?? join(dirname(path), 'node_modules')].filter(statOrNothing);
}

function pythonSitesOf(path: string, env: NodeJS.ProcessEnv): string[] {
  const [folder, prefix] = [dirname(path), dirname(dirname(path))];
  const settings = join(prefix, 'pyvenv.cfg');
  if (isFile(settings)) {
    const venv = textOrNothing(settings) ?? '';
    const base = /^include-system-site-packages *= *true/im.test(venv) && /^home *= *(.+)/m.exec(venv)?.[1];
    return [...sitesOf(prefix), ...(base ? pythonSitesOf(join(base, 'python'), env) : [])];
  }
  if (!PYTHON.test(basename(path)) && basename(folder) !== 'Scripts') return [];
  const home = env.HOME ?? homedir();
  const ofUser = [env.PYTHONUSERBASE ?? join(home, '.local'), ...childrenOf(join(home, 'Library/Python'))];
  const roaming = env.APPDATA ? childrenOf(join(env.APPDATA, 'Python')).map((one) => join(one, 'site-packages')) : [];
  return [...[folder, prefix, join(prefix, 'local'), ...ofUser].flatMap(sitesOf), ...roaming];
}

/** Asking pyenv or asdf what a shim runs costs more than many hooks do, so all their versions count. */
function keptByManager(root: string, env: NodeJS.ProcessEnv): Installation {
  const prefixes = [...childrenOf(join(root, 'versions')), ...childrenOf(join(root, 'installs')).flatMap(childrenOf)];
  const defaults = [join(root, 'version'), join(env.HOME ?? homedir(), '.tool-versions')];
  const variables = Object.keys(env).filter((name) => VERSION_VARIABLE.test(name));
  return {
    folders: prefixes.flatMap((prefix) => [
      ...sitesOf(prefix),
      ...[join(prefix, 'lib/node_modules')].filter(statOrNothing),
    ]),
    choices: [
      ...prefixes.map((prefix) => prefix.slice(root.length)),
      ...defaults.map((file) => textOrNothing(file) ?? ''),
      ...variables.sort().map((name) => `${name}=${env[name]}`),
    ],
  };
}

/** A proxy stays the same when its toolchain is updated, but the compiler's library has a hash in its name. */
function keptByRustup(env: NodeJS.ProcessEnv): string[] {
  const root = env.RUSTUP_HOME ?? join(env.HOME ?? homedir(), '.rustup');
  const toolchains = childrenOf(join(root, 'toolchains')).map((folder) =>
    [basename(folder), ...namesIn(join(folder, 'bin')), ...namesIn(join(folder, 'lib'))].join(),
  );
  return [env.RUSTUP_TOOLCHAIN ?? '', textOrNothing(join(root, 'settings.toml')) ?? '', ...toolchains];
}

/** A program of a conda environment may be a thin one, with its code in another package's library. */
export function condaRecordsOf(path: string): string[] {
  const prefix = dirname(dirname(path));
  return [join(basename(prefix) === 'Library' ? dirname(prefix) : prefix, 'conda-meta')].filter(statOrNothing);
}

function sitesOf(prefix: string): string[] {
  const libraries = childrenOf(join(prefix, 'lib')).filter((path) => PYTHON.test(basename(path)));
  return [join(prefix, 'Lib'), ...libraries]
    .flatMap((library) => [join(library, 'site-packages'), join(library, 'dist-packages')])
    .filter(statOrNothing);
}

function childrenOf(folder: string): string[] {
  return namesIn(folder).map((name) => join(folder, name));
}
