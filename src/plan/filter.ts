import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { type FilePattern, pathFilter } from '../files/pattern.ts';
import type { Tags } from '../files/tags.ts';

export type HookFilters = Pick<Hook, 'files' | 'exclude' | 'types' | 'typesOr' | 'excludeTypes'>;

/** A project's files, with the names that its hooks know them by. */
export class ProjectFiles {
  private readonly lists = new Map<string, string[]>();

  constructor(
    private readonly files: CandidateFile[],
    readonly names: string[],
  ) {}

  static within(prefix: string, files: CandidateFile[]): ProjectFiles {
    return new ProjectFiles(
      files,
      files.map(({ path }) => path.slice(prefix.length)),
    );
  }

  narrowed(patterns: { files?: FilePattern | undefined; exclude?: FilePattern | undefined }): ProjectFiles {
    if (patterns.files === undefined && patterns.exclude === undefined) return this;
    const kept = this.names.map(pathFilter(patterns));
    return new ProjectFiles(
      this.files.filter((_, i) => kept[i]),
      this.names.filter((_, i) => kept[i]),
    );
  }

  /** The names that a hook's patterns and types let through. Equal filters get the very same list. */
  matching(filters: HookFilters): string[] {
    const key = JSON.stringify([filters.files, filters.exclude, filters.types, filters.typesOr, filters.excludeTypes]);
    let list = this.lists.get(key);
    if (!list) {
      const { files, names } = this.narrowed(filters);
      const matchesType = typeFilter(filters);
      list = [];
      for (let i = 0; i < files.length; i++) if (matchesType(files[i] as CandidateFile)) list.push(names[i] as string);
      this.lists.set(key, list);
    }
    return list;
  }
}

function typeFilter({ types, typesOr, excludeTypes }: HookFilters): (file: CandidateFile) => boolean {
  // The default filter is answered without opening any file.
  if (types.join() === 'file' && typesOr.length + excludeTypes.length === 0) {
    return ({ kind }) => kind === 'file' || kind === 'executable';
  }
  const verdicts = new Map<Tags | undefined, boolean>([[undefined, false]]);
  return ({ tags }) => {
    let verdict = verdicts.get(tags);
    if (verdict === undefined) {
      const has = (tag: string): boolean => tags?.has(tag) ?? false;
      verdict = types.every(has) && (typesOr.length === 0 || typesOr.some(has)) && !excludeTypes.some(has);
      verdicts.set(tags, verdict);
    }
    return verdict;
  };
}
