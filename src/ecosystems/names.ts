// The package ecosystems that we know, and the names of their files.

export type EcosystemName = 'npm' | 'pypi' | 'cargo' | 'go';

export const LOCK_FILES: Record<EcosystemName, string[]> = {
  npm: ['package-lock.json', 'npm-shrinkwrap.json', 'yarn.lock', 'pnpm-lock.yaml', 'bun.lock', 'bun.lockb'],
  pypi: ['uv.lock', 'poetry.lock', 'pdm.lock', 'Pipfile.lock'],
  cargo: ['Cargo.lock'],
  go: ['go.sum', 'go.work.sum'],
};

/** Matches the path of a tsconfig or a jsconfig. */
export const TSCONFIG = /(?:^|\/)(?:tsconfig[^/]*|jsconfig)\.json$/;
