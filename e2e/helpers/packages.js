import { Sandbox, shell } from './sandbox.js';

/** What `pnpm init` writes, and a runtime that no one has. */
export const PNPM_ONLY = {
  devEngines: {
    packageManager: { name: 'pnpm', version: '12.31.0', onFail: 'download' },
    runtime: { name: 'node', version: '^900', onFail: 'download' },
  },
  packageManager: 'pnpm@12.31.0',
};

/** A hook that judges its whole project, and logs the folder's name and how many arguments it got. */
export function whole(more = {}) {
  return shell('whole', 'echo ${PWD##*/} $# >>$OUT/log', { scope: 'project', files: 'txt$', ...more });
}

export function manifest(name, ...needs) {
  return JSON.stringify({
    name: `@x/${name}`,
    dependencies: Object.fromEntries(needs.map((one) => [`@x/${one}`, '*'])),
  });
}

/** An npm workspace in which `cli` needs `web`, which needs `core`; `lone` needs nothing. It is not committed yet. */
export function packages() {
  const box = new Sandbox().write({ 'package.json': '{"workspaces": ["packages/*"]}', 'package-lock.json': '{}' });
  for (const [name, ...needs] of [['core'], ['web', 'core'], ['cli', 'web'], ['lone']])
    box.write({ [`packages/${name}/package.json`]: manifest(name, ...needs), [`packages/${name}/a.txt`]: 'a\n' });
  return box;
}
