// Finds the programs that take part.
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const isOnPath = (program) => process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));
const modulesOf = (options) => resolve(options.tools ?? inProject('.ci/tools'), 'node_modules');

export const OURS = { name: 'prek-ts', kind: 'prek-ts', program: inProject('dist/prek.js') };

const SYSTEM = `${process.platform}-${process.arch}`;
/** Where npm puts each peer. The native ones are started directly, without their packages' Node launchers. */
export const PEERS = {
  prek: [`@j178/prek-${SYSTEM}-gnu/prek`, `@j178/prek-${SYSTEM}/prek`],
  lefthook: [`lefthook-${SYSTEM}/bin/lefthook`],
  'lint-staged': ['lint-staged/bin/lint-staged.js'],
  'pre-commit': [],
};

/** A peer that cannot run is left out with a note. */
export function findRunners(options) {
  const without = (name) => ({ ...OURS, name: `no ${name}`, variables: { PREK_SHORTCUTS: `-${name}` } });
  return [OURS, ...(options.without ?? []).map(without), ...Object.keys(PEERS).flatMap((name) => peer(name, options))];
}

function peer(name, options) {
  const given = options[name] && resolve(options[name]);
  if (given && !existsSync(given)) throw new Error(`--${name}: there is no ${given}`);
  const program = given ?? PEERS[name].map((path) => join(modulesOf(options), path)).find(existsSync);
  if (!program) return leaveOut(name, `give --${name} PATH`);
  if (name !== 'pre-commit') return [{ name, kind: name, program }];
  if (!isOnPath('trailing-whitespace-fixer')) return leaveOut(name, 'put the programs of pre-commit-hooks on PATH');
  // It takes up to minutes and keeps nothing, so one run has to do.
  return [{ name, kind: name, program, extraArgs: ['--config', '.git/flat.yaml'], isSlow: true }];
}

function leaveOut(name, remedy) {
  console.error(`${name} is left out; to time it, ${remedy}`);
  return [];
}

/** The path of each real tool, by its command's name. */
export function findTools(names, options) {
  const paths = names.map((name) => [name, join(modulesOf(options), '.bin', name)]);
  const missing = paths.find(([, path]) => !existsSync(path));
  if (missing)
    throw new Error(
      `there is no ${missing[1]}; give --tools FOLDER, or run: npm install --prefix .ci/tools --no-package-lock --ignore-scripts`,
    );
  return Object.fromEntries(paths);
}
