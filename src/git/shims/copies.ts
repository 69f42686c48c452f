// Which copy of prek-ts a shim runs.
import { basename, dirname, join } from 'node:path';
import { isFile, namesIn } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { foldersAbove, ownProgram, pathWithin, trueFolder } from '../../support/paths.ts';
import type { Repository } from '../repository.ts';
import type { Dependency, ShimSpec } from './script.ts';

const NAME = 'prek-ts';
const ENTRY = 'dist/prek.js';

/** How a shim is to find the copy that is running. */
export function ownCopy(repo: Repository | undefined, cwd: string): Pick<ShimSpec, 'program' | 'dependency'> {
  const program = trueFolder(ownProgram());
  if (process.versions.pnp && /\.zip[\\/]/.test(program)) {
    throw new PrekError('Yarn keeps this copy of prek-ts in an archive, where a shim cannot run it', {
      hint: 'Run `yarn unplug prek-ts`, and install again.',
    });
  }
  if (!repo) return { program };
  // The package may be linked from anywhere, so links are looked for both above the user and above the copy.
  const starts = [join(cwd, 'package.json'), program].flatMap((path) =>
    workTrees(repo).flatMap((top) => pathWithin(top, path) ?? []),
  );
  const folders = new Set(['', ...starts.flatMap((start) => foldersAbove(start).toReversed())]);
  for (const top of workTrees(repo)) {
    for (const prefix of folders) {
      const folder = prefix.replace(/\/$/, '') || '.';
      for (const name of [NAME, ...namesIn(join(top, folder, 'node_modules'))]) {
        const copy = copiesIn(top, { folder, name }).find((file) => isFile(file) && trueFolder(file) === program);
        // Unlike the place that it leads to, the link outlasts an upgrade.
        if (copy) return { program: copy, dependency: { folder, name } };
      }
    }
  }
  return { program };
}

/** The entry script that the shim would run in this work tree. It follows the search of `shimScript`. */
export function programOf(repo: Repository, { program, dependency }: ShimSpec): string {
  return (
    (dependency &&
      workTrees(repo)
        .flatMap((top) => copiesIn(top, dependency))
        .find(isFile)) ??
    program
  );
}

/** This one, and then the main one. */
function workTrees({ root, commonDir }: Repository): string[] {
  return [...new Set([root, basename(commonDir) === '.git' ? dirname(commonDir) : root])];
}

/** Yarn's Plug'n'Play has no node_modules, but unpacks us because package.json has `preferUnplugged`. */
function copiesIn(top: string, { folder, name }: Dependency): string[] {
  const unplugged = join(top, folder, '.yarn/unplugged');
  const unpacked = namesIn(unplugged).filter((entry) => entry.startsWith(`${NAME}-`));
  return [
    join(top, folder, 'node_modules', name, ENTRY),
    ...unpacked.map((entry) => join(unplugged, entry, 'node_modules', NAME, ENTRY)),
  ];
}
