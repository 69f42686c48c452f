// The package ecosystems that we know, their package managers, and the names of their files.

export type EcosystemName = 'npm' | 'pypi' | 'cargo' | 'go';

export interface PackageManager {
  name: string;
  locks: string[];
  /** Other files that only it uses. */
  marks: string[];
  /** Adds a package for development. */
  add: string;
  /** Installs what the manifests list. */
  sync: string;
}

/** The last of each is the default. */
export const PACKAGE_MANAGERS: Record<'npm' | 'pypi', PackageManager[]> = {
  npm: [
    {
      name: 'pnpm',
      locks: ['pnpm-lock.yaml'],
      marks: ['pnpm-workspace.yaml'],
      add: 'pnpm add -D',
      sync: 'pnpm install',
    },
    { name: 'yarn', locks: ['yarn.lock'], marks: ['.yarnrc.yml'], add: 'yarn add -D', sync: 'yarn install' },
    { name: 'bun', locks: ['bun.lock', 'bun.lockb'], marks: [], add: 'bun add -d', sync: 'bun install' },
    {
      name: 'npm',
      locks: ['package-lock.json', 'npm-shrinkwrap.json'],
      marks: [],
      add: 'npm install -D',
      sync: 'npm install',
    },
  ],
  pypi: [
    { name: 'uv', locks: ['uv.lock'], marks: [], add: 'uv add --dev', sync: 'uv sync' },
    { name: 'poetry', locks: ['poetry.lock'], marks: [], add: 'poetry add --group dev', sync: 'poetry install' },
    { name: 'pdm', locks: ['pdm.lock'], marks: [], add: 'pdm add -d', sync: 'pdm install' },
    {
      name: 'pipenv',
      locks: ['Pipfile.lock'],
      marks: ['Pipfile'],
      add: 'pipenv install --dev',
      sync: 'pipenv install --dev',
    },
    { name: 'pip', locks: [], marks: [], add: 'pip install', sync: 'pip install' },
  ],
};

export const LOCK_FILES: Record<EcosystemName, string[]> = {
  npm: PACKAGE_MANAGERS.npm.flatMap(({ locks }) => locks),
  pypi: PACKAGE_MANAGERS.pypi.flatMap(({ locks }) => locks),
  cargo: ['Cargo.lock'],
  go: ['go.sum', 'go.work.sum'],
};

/** Matches the path of a tsconfig or a jsconfig. */
export const TSCONFIG = /(?:^|\/)(?:tsconfig[^/]*|jsconfig)\.json$/;
