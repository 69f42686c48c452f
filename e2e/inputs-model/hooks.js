import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { locate } from '../helpers/toolchains.js';

const CHECKER = fileURLToPath(new URL('checker.awk', import.meta.url));
const local = (id, keys) => ({
  repo: 'local',
  hooks: [{ id, name: id, language: 'system', entry: `check-${id}`, read_only: true, ...keys }],
});
const PROJECT = { each: 'tsconfig.json', scope: 'project', types_or: ['ts', 'json'], hide_untracked: true };

/** Hooks that judge a project. */
export const TYPES = {
  tsc: { repo: 'tools', hooks: [{ id: 'tsc', each: 'tsconfig.json' }] },
  'types, cache: tree': local('types', { ...PROJECT, cache: 'tree' }),
  'types, cache: true': local('types', { ...PROJECT, cache: true }),
};

/** Hooks that are given files, and read others. */
export const STYLE = {
  eslint: { repo: 'tools', hooks: [{ id: 'eslint', files: '\\.ts$' }] },
  'style, cache: tree': local('style', { types: ['ts'], require_serial: true, cache: 'tree' }),
};

export function judgesProject({ id }) {
  return id === 'tsc' || id === 'types';
}

/** For the real ESLint. The stand-in only takes the name of the list from it. */
export const ESLINT_CONFIG = `import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
const LIST = 'rules/one.txt';
const create = (context) => ({
  Program(node) {
    const banned = readFileSync(LIST, 'utf8');
    if (context.sourceCode.text.includes('// ' + banned)) context.report({ node, message: 'banned' });
  },
  'ImportDeclaration[source.value=/^[.]/]'(node) {
    const file = ['.ts', '.d.ts'].map((end) => join(context.filename, '..', node.source.value + end)).find(existsSync);
    const name = new RegExp('export [*]|const ' + node.specifiers[0].imported.name + ' ');
    if (!file || !name.test(readFileSync(file, 'utf8'))) context.report({ node, message: 'not exported' });
  },
});
export default [{ files: ['**/*.ts'], plugins: { own: { rules: { all: { create } } } }, rules: { 'own/all': 2 } }];
`;

/** What `npm install` would leave. A link is there for each package that the history may come to have. */
export function install(root, packages, { isReal }) {
  const at = (name) => join(root, 'node_modules', name);
  const link = (target, name) => {
    mkdirSync(dirname(at(name)), { recursive: true });
    symlinkSync(target, at(name));
  };
  for (const name of packages) link(`../../packages/${name}`, `@x/${name}`);
  if (isReal) {
    for (const tool of ['tsc', 'eslint']) link(locate(tool), `.bin/${tool}`);
    return;
  }

  mkdirSync(at('.bin'));
  const [types, style] = ['types "$@" *.ts src/*.ts', 'style "$@"'];
  for (const [name, words] of Object.entries({ tsc: types, 'check-types': types, eslint: style, 'check-style': style }))
    writeFileSync(at(`.bin/${name}`), `#!/bin/sh\nexec awk -f '${CHECKER}' ${words}\n`, { mode: 0o755 });
}
