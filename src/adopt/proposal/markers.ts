// The `each` and `each_in` that reach some folders and no others.
import { posix } from 'node:path';
import type { HookConfig } from '../../config/schema.ts';
import { LOCK_FILES } from '../../ecosystems/names.ts';
import { folderOf } from '../../support/paths.ts';
import type { Tool } from '../../tools/tool.ts';
import { folderGlobs } from './folder-globs.ts';
import { signOf } from './signs.ts';
import type { Survey } from './survey.ts';

interface Marking {
  names: string[];
  /** The other folders in which `each` finds those. */
  unwanted: string[];
}

const MANIFESTS: Record<string, string[]> = {
  npm: ['package.json', ...LOCK_FILES.npm],
  pypi: ['pyproject.toml', ...LOCK_FILES.pypi],
  rustup: ['Cargo.toml', ...LOCK_FILES.cargo],
};
/** Any file will do for a folder that has nothing better, if `each` can name it. */
const PLAIN_NAME = /^[^\\*?]+$/;

/** Each folder must have a marker. A kind of file that needs no `each_in` is best, since a new package gets the hook too. */
export function eachFor(tool: Tool, wanted: string[], survey: Survey): Pick<HookConfig, 'each' | 'each_in'> {
  const ofOneKind = kindsFor(tool)
    .map((kind) => survey.named(kind).filter((path) => wanted.includes(folderOf(path))))
    .filter((paths) => new Set(paths.map(folderOf)).size === wanted.length);
  const mixed = wanted.flatMap((folder) => markerIn(folder, tool, survey) ?? []);
  const choices = [...ofOneKind, mixed].map((paths): Marking => {
    const names = [...new Set(paths.map((path) => posix.basename(path)))].sort();
    const found = new Set(names.flatMap((name) => survey.named(name)).map(folderOf));
    return {
      names,
      unwanted: [...found].filter((folder) => !wanted.includes(folder) && !(folder && survey.isHidden(folder))),
    };
  });
  const { names, unwanted } = choices.find((one) => one.unwanted.length === 0) ?? (choices[0] as Marking);
  return { each: oneOrMore(names), ...(unwanted.length > 0 && { each_in: oneOrMore(folderGlobs(wanted, unwanted)) }) };
}

/** The path of a file by which `each` can find the folder. */
export function markerIn(folder: string, tool: Tool, survey: Survey): string | undefined {
  const own = survey.directlyIn(folder);
  const ofKind = (kind: string | RegExp): string | undefined =>
    own.find((path) => (typeof kind === 'string' ? path === folder + kind : kind.test(posix.basename(path))));
  return [...kindsFor(tool), PLAIN_NAME].map(ofKind).find(Boolean);
}

/** The likeliest to suit a package that is added later come first. */
function kindsFor(tool: Tool): (string | RegExp)[] {
  const { marker, config } = signOf(tool);
  return [marker, ...(MANIFESTS[tool.ecosystem] ?? []), config].flatMap((kind) => kind ?? []);
}

function oneOrMore(items: string[]): string | string[] {
  return items.length === 1 ? items.join() : items;
}
