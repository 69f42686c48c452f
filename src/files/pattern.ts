import { compileGlobs } from './glob.ts';
import { regexChooser, translateRegex } from './regex/index.ts';

/** The value of `files` or `exclude`. */
export type FilePattern = string | { glob: string | string[] };

export type PathTest = (path: string) => boolean;

const compiled = new Map<string, PathTest>();

/** Throws a `PatternError`. Each pattern is translated once, however many hooks and projects use it. */
export function compilePattern(pattern: FilePattern): PathTest {
  const key = JSON.stringify(pattern);
  let test = compiled.get(key);
  if (!test) {
    test = typeof pattern === 'string' ? regexTest(pattern) : compileGlobs([pattern.glob].flat());
    compiled.set(key, test);
  }
  return test;
}

export function pathFilter(filters: { files?: FilePattern | undefined; exclude?: FilePattern | undefined }): PathTest {
  const include = filters.files === undefined ? undefined : compilePattern(filters.files);
  const exclude = filters.exclude === undefined ? undefined : compilePattern(filters.exclude);
  return (path) => (include?.(path) ?? true) && !exclude?.(path);
}

function regexTest(pattern: string): PathTest {
  const regexFor = regexChooser(translateRegex(pattern));
  return (path) => regexFor(path).test(path);
}
