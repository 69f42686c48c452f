import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PROJECT_ROOT, Sandbox } from './sandbox.js';

const inTools = (name) => join(PROJECT_ROOT, '.ci/tools/node_modules', name, 'bin/tsc');

/** The oldest that is supported, the last before each change of its ways, and the one that checks this project. */
export const COMPILERS = {
  '5.0': inTools('typescript-5.0'),
  5.9: inTools('typescript'),
  6: inTools('typescript-6'),
  7: join(PROJECT_ROOT, 'node_modules/typescript/bin/tsc'),
};

export const json = (value) => `${JSON.stringify(value)}\n`;

export function tsconfig(options = {}, more = {}) {
  const plain = { strict: true, types: [], lib: ['es5'], skipLibCheck: true, target: 'es2020' };
  return json({ compilerOptions: { ...plain, module: 'esnext', moduleResolution: 'bundler', ...options }, ...more });
}

export function link(box, path, target) {
  mkdirSync(dirname(box.path(path)), { recursive: true });
  symlinkSync(target, box.path(path));
  return box;
}

/** A repository with that tsc installed, and the manual's hook. */
export function withCompiler(program, hook = {}) {
  const box = new Sandbox().write({
    '.gitignore': 'node_modules\ndist\n*.tsbuildinfo\n',
    'package.json': json({ private: true, workspaces: ['pk/*'] }),
  });
  return link(box, 'node_modules/.bin/tsc', program).config([
    { repo: 'tools', hooks: [{ id: 'tsc', each: 'tsconfig.json', ...hook }] },
  ]);
}

/** A linked package in `pk/`, which others read through `dist`. */
export function addPackage(box, name, source, { needs = [], references = needs, options, manifest } = {}) {
  const dependencies = Object.fromEntries(needs.map((other) => [other, '*']));
  return link(box, `node_modules/${name}`, `../pk/${name}`).write({
    [`pk/${name}/package.json`]: json({ name, types: 'dist/index.d.ts', dependencies, ...manifest }),
    [`pk/${name}/tsconfig.json`]: tsconfig(
      { composite: true, rootDir: 'src', outDir: 'dist', ...options },
      { include: ['src'], references: references.map((other) => ({ path: `../${other}` })) },
    ),
    [`pk/${name}/src/index.ts`]: source,
  });
}
