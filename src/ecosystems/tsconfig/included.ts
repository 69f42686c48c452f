// Whether a tsconfig may take in files of a folder. To tsc, only `*`, `?` and `**` are wildcards.
import { compileSearch } from '../../files/regex/search.ts';
import type { Settings } from './settings.ts';

type Matcher = (name: string) => boolean;

/** Some systems ignore case. So a name in another case includes, but does not exclude. */
export function takesIn({ files, include, exclude }: Settings): (prefix: string) => boolean {
  const included = include.map((pattern) => reachesInto(pattern.toLowerCase()));
  const excluded = exclude.map(covers);
  return (prefix) => {
    const folded = prefix.toLowerCase();
    if (files.some((path) => path.toLowerCase().startsWith(folded))) return true;
    return included.some((test) => test(folded)) && !excluded.some((test) => test(prefix));
  };
}

function reachesInto(pattern: string): Matcher {
  const parts = pattern.split('/').filter(Boolean);
  // A last part with no wildcard may be a folder.
  if (!/[*?]/.test(parts.at(-1) ?? '')) parts.push('**');
  const tests = parts.map((part) => (/[*?]/.test(part) ? compile(`^${sourceOf(part)}$`, true) : undefined));
  return (prefix) => {
    const names = prefix.slice(0, -1).split('/');
    for (const [i, name] of names.entries()) {
      if (parts[i] === '**') return true;
      if (!(tests[i]?.(name) ?? parts[i] === name)) return false;
    }
    return parts.length > names.length;
  };
}

/** Whether it matches every file of a folder. What matches a folder matches all below it. */
function covers(pattern: string): Matcher {
  const parts = pattern.split('/').filter(Boolean);
  if (/^\*\*?$/.test(parts.at(-1) ?? '')) parts.pop();
  const source = parts.map((part) => (part === '**' ? '(?:[^/]+/)*' : `${sourceOf(part)}/`)).join('');
  if (parts.some((part) => /[*?]/.test(part))) return compile(`^${source}`, false);
  const folder = parts.map((part) => `${part}/`).join('');
  return (prefix) => prefix.startsWith(folder);
}

function sourceOf(part: string): string {
  return part
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replaceAll('?', '[^/]')
    .replace(/\*+/g, '[^/]*');
}

/** Few patterns are ever tried, so each is compiled when it first is. */
function compile(source: string, ifUnsure: boolean): Matcher {
  let search: Matcher | undefined;
  return (name) => {
    try {
      search ??= compileSearch(source);
      return search(name);
    } catch {
      // It is too long or too slow.
      return ifUnsure;
    }
  };
}
