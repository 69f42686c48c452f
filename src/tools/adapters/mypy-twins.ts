// mypy refuses two modules of one name, such as the `conftest.py` of two folders. They are checked in separate rounds.
import { basename, dirname, join } from 'node:path';
import { groupBy, remember } from '../../support/collections.ts';
import { isFile } from '../../support/disk.ts';

const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}_]*(-stubs)?$/u;

/**
 * For each round, the files and packages that it leaves out. The files beside a twin go with it, since they import it by
 * its name. All else is in every round, so that it can be imported.
 */
export function twinsLeftOutByRound(sources: string[]): string[][] {
  const packages = new Map<string, string | undefined>();
  const tops = [...new Set(sources.map((source) => outermostPackage(dirname(source), packages) ?? source))];
  const nameOf = (top: string): string => basename(top).replace(/\.pyi?$|-stubs$/, '');
  const twins = new Set(
    [...groupBy(tops, nameOf).values()].filter((same) => new Set(same.map(dirname)).size > 1).flat(),
  );

  const rounds: { names: Set<string>; paths: string[] }[] = [];
  for (const siblings of groupBy(tops, dirname).values()) {
    const names = siblings.filter((top) => twins.has(top)).map(nameOf);
    if (names.length === 0) continue;
    const free = rounds.find((round) => !names.some((name) => round.names.has(name)));
    const round = free ?? { names: new Set(), paths: [] };
    if (!free) rounds.push(round);
    for (const name of names) round.names.add(name);
    round.paths.push(...siblings.filter((top) => twins.has(top) || isFile(top)));
  }
  if (rounds.length === 0) return [[]];
  return rounds.map((round) => rounds.flatMap((other) => (other === round ? [] : other.paths)));
}

/** A folder with no `__init__.py` still belongs to a package around it. */
function outermostPackage(folder: string, known: Map<string, string | undefined>): string | undefined {
  return remember(known, folder, () => {
    if (!IDENTIFIER.test(basename(folder))) return undefined;
    return outermostPackage(dirname(folder), known) ?? (isPackage(folder) ? folder : undefined);
  });
}

export function isPackage(folder: string): boolean {
  return ['__init__.py', '__init__.pyi'].some((name) => isFile(join(folder, name)));
}
