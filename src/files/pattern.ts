import { compileGlobs } from './glob.ts';
import { compileSearch, SlowPattern } from './regex/search.ts';

/** The value of `files` or `exclude`. */
export type FilePattern = string | { glob: string | string[] };

export type PathTest = (path: string) => boolean;

const compiled = new Map<string, PathTest>();

/** Throws a `PatternError`. Each pattern is translated once, however many hooks and projects use it. */
export function compilePattern(pattern: FilePattern): PathTest {
  const key = JSON.stringify(pattern);
  let test = compiled.get(key);
  if (!test) {
    test = typeof pattern === 'string' ? compileSearch(pattern) : compileGlobs([pattern.glob].flat());
    compiled.set(key, test);
  }
  return test;
}

export interface PathPatterns {
  files?: FilePattern | undefined;
  exclude?: FilePattern | undefined;
}

/** `placeOf` says where a key is written, should its regex turn out too slow. */
export function pathFilter(patterns: PathPatterns, placeOf?: (key: keyof PathPatterns) => string): PathTest {
  const [include, exclude] = (['files', 'exclude'] as const).map((key): PathTest | undefined => {
    const pattern = patterns[key];
    if (pattern === undefined) return undefined;
    const test = compilePattern(pattern);
    return (path) => {
      try {
        return test(path);
      } catch (error) {
        throw error instanceof SlowPattern && placeOf ? new SlowPattern(path, `\`${key}\` ${placeOf(key)}`) : error;
      }
    };
  });
  return (path) => (include?.(path) ?? true) && !exclude?.(path);
}
