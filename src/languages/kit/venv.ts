// Makes a Python hook's virtual environment, with whichever installer is to be had.

import { parse } from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import { PrekError } from '../../support/errors.ts';
import { uv } from '../downloads/uv.ts';
import type { Installation } from '../language.ts';
import { programsOnPath } from './programs.ts';
import { anyToolchain, versionIn } from './toolchain.ts';

/** The user's own settings must not send the packages anywhere else. */
const PIP_ENV = {
  PIP_USER: '0',
  PIP_TARGET: undefined,
  PIP_PREFIX: undefined,
  PIP_NO_INPUT: '1',
  PYTHONPATH: undefined,
};
const UV_ENV = {
  UV_PYTHON: undefined,
  UV_SYSTEM_PYTHON: undefined,
  UV_MANAGED_PYTHON: undefined,
  UV_NO_MANAGED_PYTHON: undefined,
};

export interface Venv extends Installation {
  /** Its own Python, once it is made. */
  interpreter: string;
  packages: string[];
}

export async function makeVenv(venv: Venv): Promise<void> {
  const { folder, toolchain, interpreter, packages, run } = venv;
  const [uvOnPath] = programsOnPath('uv');
  if (uvOnPath) return makeWithUv(uvOnPath, venv);

  const python = [toolchain.program, '-I'];
  const create = (...flags: string[]): Promise<string> => run([...python, '-m', 'venv', ...flags, folder]);
  const install = (...pip: string[]): Promise<string> => run([...pip, 'install', ...packages], { env: PIP_ENV });
  if (packages.length === 0) {
    await create('--without-pip');
  } else if (await moduleVersion('ensurepip', venv)) {
    await create();
    await install(interpreter, '-I', '-m', 'pip');
  } else if (satisfies((await moduleVersion('pip', venv)) ?? '', '>=22.3')) {
    // Debian and Ubuntu package ensurepip apart. From this version on, pip can fill another Python's environment.
    await create('--without-pip');
    await install(...python, '-m', 'pip', '--python', interpreter);
  } else {
    await makeWithUv(await downloadedUv(venv), venv);
  }
}

async function makeWithUv(program: string, { folder, toolchain, interpreter, packages, run }: Venv): Promise<void> {
  // uv reads the settings of the nearest project, which are for developing that. `--no-config` would drop the user's too.
  const noProject = ['--project', parse(folder).root];
  const uvDoes = (...args: string[]): Promise<string> => run([program, ...args], { env: UV_ENV });
  await uvDoes('venv', '--allow-existing', '--no-project', ...noProject, '--python', toolchain.program, folder);
  if (packages.length > 0) await uvDoes('pip', 'install', ...noProject, '--python', interpreter, ...packages);
}

/** Undefined if the toolchain cannot run the module. */
function moduleVersion(name: string, { toolchain, run }: Venv): Promise<string | undefined> {
  return run([toolchain.program, '-I', '-m', name, '--version']).then(versionIn, (error: unknown) => {
    if (error instanceof PrekError) return undefined;
    throw error;
  });
}

async function downloadedUv({ toolchain, store }: Venv): Promise<string> {
  try {
    return (await anyToolchain(uv, store)).program;
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    throw new PrekError(`\`${toolchain.program}\` has neither ensurepip nor pip 22.3 or later; ${error.message}`, {
      hint: `On Debian and Ubuntu, install the package python3-venv. Or:\n${error.hint}`,
    });
  }
}
