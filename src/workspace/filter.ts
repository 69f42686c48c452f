import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { type PathPatterns, pathFilter } from '../files/pattern.ts';
import type { Tags } from '../files/tags.ts';
import { groupBy } from '../support/collections.ts';
import { displayPath, foldersAbove } from '../support/paths.ts';
import { pathBelow } from '../support/spelling.ts';
import type { Project } from './workspace.ts';

export type HookFilters = Pick<Hook, 'files' | 'exclude' | 'types' | 'typesOr' | 'excludeTypes'> &
  Partial<Pick<Hook, 'id' | 'origin'>>;

export function keyOfFilters({ files, exclude, types, typesOr, excludeTypes }: HookFilters): string {
  return JSON.stringify([files, exclude, types, typesOr, excludeTypes]);
}

/** A project's files, with the names that its hooks know them by. */
export class ProjectFiles {
  private readonly lists = new Map<string, string[]>();
  private sorts: Sorts | undefined;

  constructor(
    private readonly files: CandidateFile[],
    readonly names: string[],
  ) {}

  static within(prefix: string, files: CandidateFile[]): ProjectFiles {
    return new ProjectFiles(
      files,
      files.map(({ path }) => pathBelow(prefix, path)),
    );
  }

  /** Those that the project's own `files` and `exclude` let through. */
  visibleIn({ config, configFile }: Project): ProjectFiles {
    return this.narrowed(config, () => `at the top of \`${displayPath(configFile)}\``);
  }

  private narrowed(patterns: PathPatterns, placeOf: (key: string) => string): ProjectFiles {
    if (patterns.files === undefined && patterns.exclude === undefined) return this;
    const kept = this.names.map(pathFilter(patterns, placeOf));
    return new ProjectFiles(
      this.files.filter((_, i) => kept[i]),
      this.names.filter((_, i) => kept[i]),
    );
  }

  /** Gives each file to the nearest of these folders above it, if there is one. */
  dealtTo(prefixes: string[]): Map<string, ProjectFiles> {
    const known = new Set(prefixes);
    const dealt = groupBy(this.files, ({ path }) => foldersAbove(path).find((prefix) => known.has(prefix)));
    return new Map(prefixes.map((prefix) => [prefix, ProjectFiles.within(prefix, dealt.get(prefix) ?? [])]));
  }

  /** The names that a hook's patterns and types let through. Equal filters get the very same list. */
  matching(filters: HookFilters): string[] {
    if (this.names.length === 0) return this.names;
    const key = keyOfFilters(filters);
    let list = this.lists.get(key);
    if (!list) {
      list = this.narrowed(filters, (key) => placeOfHook(filters, key)).ofType(filters);
      this.lists.set(key, list);
    }
    return list;
  }

  private ofType({ types, typesOr, excludeTypes }: HookFilters): string[] {
    const { files, names } = this;
    // The default filter is answered without opening any file.
    if (types.join() === 'file' && typesOr.length + excludeTypes.length === 0)
      return names.filter((_, i) => files[i]?.kind === 'file' || files[i]?.kind === 'executable');
    this.sorts ??= sortsOf(files);
    const { distinct, places } = this.sorts;
    const verdicts = distinct.map((tags) => {
      const has = (tag: string): boolean => tags?.has(tag) ?? false;
      return tags && types.every(has) && (typesOr.length === 0 || typesOr.some(has)) && !excludeTypes.some(has);
    });
    return verdicts.includes(true) ? pick(names, places, verdicts) : [];
  }
}

function placeOfHook({ id, origin }: HookFilters, key: string): string {
  return `of the hook \`${id}\`${origin ? ` in \`${displayPath((origin.inherited?.[key] ?? origin).file)}\`` : ''}`;
}

/** Many files have few sets of tags between them, so a filter judges those. */
interface Sorts {
  distinct: (Tags | undefined)[];
  /** For each file, where its tags are in `distinct`. */
  places: Uint32Array;
}

function sortsOf(files: CandidateFile[]): Sorts {
  const seen = new Map<Tags | undefined, number>();
  const places = new Uint32Array(files.length);
  for (let i = 0; i < files.length; i++) {
    const tags = files[i]?.tags;
    places[i] = seen.get(tags) ?? seen.set(tags, seen.size).size - 1;
  }
  return { distinct: [...seen.keys()], places };
}

function pick(names: string[], places: Uint32Array, verdicts: unknown[]): string[] {
  const picked: string[] = [];
  for (let i = 0; i < names.length; i++) if (verdicts[places[i] as number]) picked.push(names[i] as string);
  return picked;
}
