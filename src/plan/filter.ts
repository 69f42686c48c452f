import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { pathFilter } from '../files/pattern.ts';
import type { Tags } from '../files/tags.ts';

export interface ProjectFile {
  /** Relative to the project. */
  name: string;
  file: CandidateFile;
}

export type HookFilters = Pick<Hook, 'files' | 'exclude' | 'types' | 'typesOr' | 'excludeTypes'>;

/** The names of the files that a hook's patterns and types let through. */
export function filesForHook(filters: HookFilters, files: ProjectFile[]): string[] {
  const matchesName = pathFilter(filters);
  const matchesType = typeFilter(filters);
  const names: string[] = [];
  for (const { name, file } of files) if (matchesName(name) && matchesType(file)) names.push(name);
  return names;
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
