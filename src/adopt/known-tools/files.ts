// A row's own filters would narrow the files that the other runner's glob chose. These keys undo them where they would.
import type { HookConfig } from '../../config/schema.ts';
import { compilePattern, type FilePattern, pathFilter } from '../../files/pattern.ts';
import { tagsOf } from '../../files/tags.ts';
import type { Tool } from '../../tools/tool.ts';
import type { ImportedHook } from '../importer.ts';
import { extensionsOf } from '../lint-staged/globs.ts';

type Filters = Pick<HookConfig, 'files' | 'exclude' | 'types' | 'types_or' | 'exclude_types'>;

/** `paths` are the project's files. */
export function wideningKeys({ takes }: Tool, { glob, settings: own }: ImportedHook, paths: string[]): Filters {
  // A tool for any text has no use for a binary file.
  const { types = [], types_or = [], exclude_types = [], exclude } = takes;
  const needed = types.filter((tag) => tag !== 'text');
  const samples = samplesOf(own.files, glob)?.map((path) => tagsOf(path, 'file', undefined, Buffer.alloc(0)));
  const always = (test: (has: (tag: string) => boolean) => boolean): boolean =>
    samples?.every((tags) => test((tag) => tags.has(tag))) ?? false;
  const keys: Filters = {
    ...(needed.length > 0 && !always((has) => needed.every(has)) && { types: ['file'] }),
    ...(types_or.length > 0 && !always((has) => types_or.some(has)) && { types_or: [] }),
    ...(exclude_types.length > 0 && !always((has) => !exclude_types.some(has)) && { exclude_types: [] }),
    ...(exclude && paths.filter(compilePattern(exclude)).some(pathFilter(own)) && { exclude: '^$' }),
  };
  return Object.fromEntries(Object.entries(keys).filter(([key]) => !(key in own)));
}

/** A name for each extension that the hook takes. Undefined if it may take any. */
function samplesOf(files: FilePattern | undefined, written = ''): string[] | undefined {
  const globs = typeof files === 'object' ? [files.glob].flat() : written.split(', ');
  const extensions = globs.flatMap(extensionsOf);
  return extensions.includes(undefined) ? undefined : extensions.map((extension) => `file.${extension}`);
}
