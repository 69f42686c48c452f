import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PACKAGE_MANAGERS } from '../ecosystems/names.ts';
import { toPosix } from '../support/paths.ts';

/** By the name of the package manager. */
const COMMANDS: Record<string, { home: RegExp; global: string; local: string }> = {
  pnpm: { home: /\/pnpm\/global\//, global: 'pnpm add --global', local: 'pnpm add --save-dev' },
  yarn: { home: /\/yarn\/(data\/)?global\//i, global: 'yarn global add', local: 'yarn add --dev' },
  bun: { home: /\/\.bun\/install\/global\//, global: 'bun add --global', local: 'bun add --dev' },
  npm: { home: /\/_npx\//, global: 'npx', local: 'npm install --save-dev' },
};

/**
 * How to update the copy whose entry script is `program`, judged by where it lies. It names no package: we have
 * published none, so whatever a registry has under our name is someone else's.
 */
export function updateAdvice(program: string, version: string | undefined): string {
  const [owner = '', inside] = toPosix(program).split('/node_modules/');
  if (inside === undefined)
    return `This copy is built from source. Run \`git pull && npm ci && npm run build\` in \`${dirname(dirname(program))}\`.`;
  const global = Object.values(COMMANDS).find(({ home }) => home.test(`${owner}/`))?.global;
  const manager = PACKAGE_MANAGERS.npm.find(({ locks }) => locks.some((lock) => existsSync(join(owner, lock))));
  const local = COMMANDS[manager?.name ?? 'npm']?.local;
  const isInProject = !global && existsSync(join(owner, 'package.json'));
  return [
    isInProject ? `Run \`${local} SOURCE\` in \`${owner}\`.` : `Run \`${global ?? 'npm install --global'} SOURCE\`.`,
    `SOURCE is the tarball or git address of ${version ? `version ${version}` : 'the newer version'}. Do not install it by name: this project has published no package.`,
  ].join('\n');
}
