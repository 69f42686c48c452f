// How to get a missing program, in the words of the project's own package manager.
import { join } from 'node:path';
import { TOOLS } from '../../builtins/tools/table.ts';
import { isFile, jsonOrNothing, textOrNothing } from '../../support/disk.ts';
import { foldersUpFrom, type Place } from './installed.ts';

interface Manager {
  name: string;
  /** Files that only it writes. */
  marks: string[];
  add: string;
  /** Installs what the manifests list. */
  sync: string;
}

/** The last of each is the default. */
const MANAGERS: Record<'npm' | 'pypi', Manager[]> = {
  npm: [
    { name: 'pnpm', marks: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], add: 'pnpm add -D', sync: 'pnpm install' },
    { name: 'yarn', marks: ['yarn.lock', '.yarnrc.yml'], add: 'yarn add -D', sync: 'yarn install' },
    { name: 'bun', marks: ['bun.lock', 'bun.lockb'], add: 'bun add -d', sync: 'bun install' },
    { name: 'npm', marks: ['package-lock.json'], add: 'npm install -D', sync: 'npm install' },
  ],
  pypi: [
    { name: 'uv', marks: ['uv.lock'], add: 'uv add --dev', sync: 'uv sync' },
    { name: 'poetry', marks: ['poetry.lock'], add: 'poetry add --group dev', sync: 'poetry install' },
    { name: 'pdm', marks: ['pdm.lock'], add: 'pdm add -d', sync: 'pdm install' },
    { name: 'pipenv', marks: ['Pipfile'], add: 'pipenv install --dev', sync: 'pipenv install --dev' },
    { name: 'pip', marks: [], add: 'pip install', sync: 'pip install' },
  ],
};

export function installHint(program: string, project: Place): string {
  const tool = TOOLS.find((row) => row.program === program);
  const folders = foldersUpFrom(project);
  if (tool?.ecosystem === 'system') return `Install \`${tool.package}\` with your system's package manager.`;
  if (tool?.ecosystem === 'rustup')
    return `Install Rust with rustup, and run \`rustup component add ${tool.package}\`.`;
  const { name, add, sync, marks } = managerOf(tool?.ecosystem ?? 'npm', folders);
  if (!tool) {
    const example = folders.some((folder) => isFile(join(folder, 'package.json'))) ? ` (\`${add} PACKAGE\`)` : '';
    return `Install it in \`node_modules\`${example} or \`.venv\`, or put it on PATH.`;
  }
  const lockFiles = folders.flatMap((folder) => marks.map((mark) => join(folder, mark)));
  const isListed =
    tool.ecosystem === 'npm'
      ? folders.map(manifestIn).some((it) => it.devDependencies?.[tool.package] ?? it.dependencies?.[tool.package])
      : lockFiles.some((file) => textOrNothing(file)?.includes(`name = "${tool.package}"`));
  // pnpm refuses to add to the root of a workspace unless it is told to.
  const isWorkspace = name === 'pnpm' && folders.some((folder) => isFile(join(folder, 'pnpm-workspace.yaml')));
  const command = isListed ? sync : `${add}${isWorkspace ? ' -w' : ''} ${tool.package}`;
  return `Run \`${command}\`${tool.ecosystem === 'pypi' ? ', with the environment in `.venv` or activated' : ''}.`;
}

function managerOf(ecosystem: keyof typeof MANAGERS, folders: string[]): Manager {
  const managers = MANAGERS[ecosystem];
  const usedIn = (folder: string): Manager | undefined =>
    managers.find(({ name }) => String(manifestIn(folder).packageManager).startsWith(`${name}@`)) ??
    managers.find(({ marks }) => marks.some((mark) => isFile(join(folder, mark))));
  return folders.map(usedIn).find(Boolean) ?? (managers.at(-1) as Manager);
}

type Versions = Record<string, unknown> | undefined;

function manifestIn(folder: string): { packageManager?: unknown; dependencies?: Versions; devDependencies?: Versions } {
  return jsonOrNothing(join(folder, 'package.json')) ?? {};
}
