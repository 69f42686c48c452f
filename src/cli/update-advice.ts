import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { toPosix } from '../support/paths.ts';

const MANAGERS = [
  { home: /\/pnpm\/global\//, lock: 'pnpm-lock.yaml', global: 'pnpm add --global', local: 'pnpm add --save-dev' },
  { home: /\/yarn\/(data\/)?global\//i, lock: 'yarn.lock', global: 'yarn global add', local: 'yarn add --dev' },
  { home: /\/\.bun\/install\/global\//, lock: 'bun.lock', global: 'bun add --global', local: 'bun add --dev' },
  { home: /\/_npx\//, lock: 'package-lock.json', global: 'npx', local: 'npm install --save-dev' },
];

/**
 * How to update the copy whose entry script is `program`, judged by where it lies. It names no package: we have
 * published none, so whatever a registry has under our name is someone else's.
 */
export function updateAdvice(program: string, version: string | undefined): string {
  const [owner = '', inside] = toPosix(program).split('/node_modules/');
  if (inside === undefined)
    return `This copy is built from source. Run \`git pull && npm ci && npm run build\` in \`${dirname(dirname(program))}\`.`;
  const global = MANAGERS.find(({ home }) => home.test(`${owner}/`))?.global;
  const local = MANAGERS.find(({ lock }) => existsSync(join(owner, lock)))?.local ?? 'npm install --save-dev';
  const isInProject = !global && existsSync(join(owner, 'package.json'));
  return [
    isInProject ? `Run \`${local} SOURCE\` in \`${owner}\`.` : `Run \`${global ?? 'npm install --global'} SOURCE\`.`,
    `SOURCE is the tarball or git address of ${version ? `version ${version}` : 'the newer version'}. Do not install it by name: this project has published no package.`,
  ].join('\n');
}
