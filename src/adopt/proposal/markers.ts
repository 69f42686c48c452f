// The ways in which `each` can reach some folders and no others.
import { posix } from 'node:path';
import { LOCK_FILES } from '../../ecosystems/names.ts';
import { folderOf, foldersAbove } from '../../support/paths.ts';
import type { Tool } from '../../tools/tool.ts';
import { anyOf, namesBelowPattern, pathsPattern } from './patterns.ts';
import { signOf } from './signs.ts';
import type { Survey } from './survey.ts';

export interface Marking {
  /** The value of `each`. */
  names: string[];
  /** Where it then runs. */
  folders: string[];
  /** The files of those names that the config's `exclude` must match, and a pattern that does. */
  hidden: string[];
  exclude: string | undefined;
}

const MANIFESTS: Record<string, string[]> = {
  npm: ['package.json', ...LOCK_FILES.npm],
  pypi: ['pyproject.toml', ...LOCK_FILES.pypi],
  rustup: ['Cargo.toml', ...LOCK_FILES.cargo],
};
/** A folder is hidden whole if no more than this share of the markers in it are wanted. */
const STRAY_SHARE = 1 / 4;

/** For a config in `top`. The likeliest to suit a package that is added later come first. */
export function markingsFor(tool: Tool, wanted: string[], survey: Survey, top = ''): Marking[] {
  const { marker, config } = signOf(tool);
  const kinds = [marker, ...(MANIFESTS[tool.ecosystem] ?? []), config].flatMap((kind) => kind ?? []);
  const isWanted = (path: string): boolean => wanted.includes(folderOf(path));
  return kinds.flatMap((kind) => {
    const own = survey.named(kind).filter(isWanted);
    const names = [...new Set(own.map((path) => posix.basename(path)))].sort();
    const all = names.flatMap((name) => survey.named(name)).filter((path) => path.startsWith(top));
    const paths = all.filter((path) => !path.includes('/') || !survey.isHidden(folderOf(path)));
    const isUnwanted = (prefix: string): boolean => {
      const inside = paths.filter((path) => path.startsWith(prefix));
      return prefix !== '' && inside.length > 1 && inside.filter(isWanted).length <= inside.length * STRAY_SHARE;
    };
    const unwanted = new Set([...new Set(paths.flatMap(foldersAbove))].filter(isUnwanted));
    const outermost = (path: string): string | undefined => foldersAbove(path).findLast((one) => unwanted.has(one));
    const hidden = paths.filter((path) => !isWanted(path) || outermost(path));
    const folders = [...new Set(paths.filter((path) => !hidden.includes(path)).map(folderOf))];
    const exclude = anyOf([
      namesBelowPattern(
        names,
        hidden.flatMap((path) => outermost(path) ?? []),
      ),
      pathsPattern(hidden.filter((path) => !outermost(path))),
    ]);
    return folders.length > 0 ? { names, folders, hidden, exclude } : [];
  });
}
