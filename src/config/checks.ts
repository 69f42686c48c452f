import { compilePattern, type FilePattern } from '../files/pattern.ts';
import { PatternError } from '../files/regex/index.ts';
import { allTags, type Tags } from '../files/tags.ts';
import { PREK_LEVEL } from '../support/version.ts';

export interface Complaint {
  message: string;
  hint?: string;
  /** A word that may be mistyped, and the words that would have been right. */
  near?: { word: string; candidates: Iterable<string> };
}

let knownTags: Tags | undefined;

/** The tests that a schema names in `x-check`. */
export const CHECKS: Record<string, (text: string) => Complaint | undefined> = {
  regex: (text) =>
    checkPattern(
      text,
      'regex',
      text.startsWith('*') ? 'For a glob, write `{ glob: ... }`.' : "Use Python's `re` syntax.",
    ),
  glob: (text) => checkPattern({ glob: text }, 'glob', 'Put `\\` before a bracket or brace that stands for itself.'),
  'type-tag': (word) => {
    knownTags ??= allTags();
    if (knownTags.has(word)) return undefined;
    const hint = '`prek util identify FILE` shows the tags of a file.';
    return { message: `unknown type tag \`${word}\``, hint, near: { word, candidates: knownTags } };
  },
  'minimum-version': checkMinimumVersion,
};

function checkPattern(pattern: FilePattern, kind: string, hint: string): Complaint | undefined {
  try {
    compilePattern(pattern);
    return undefined;
  } catch (error) {
    if (error instanceof PatternError) return { message: `invalid ${kind}: ${error.message}`, hint };
    throw error;
  }
}

function checkMinimumVersion(text: string): Complaint | undefined {
  if (text === '') return undefined;
  const wanted = /^(\d+)\.(\d+)\.(\d+)(?:[-+][\w.+-]+)?$/.exec(text)?.slice(1);
  if (!wanted)
    return { message: `\`${text}\` is not a version`, hint: `Write three numbers, such as "${PREK_LEVEL}".` };
  const ahead = PREK_LEVEL.split('.').map((part, i) => Number(wanted[i]) - Number(part));
  if ((ahead.find(Boolean) ?? 0) <= 0) return undefined;
  return {
    message: `prek ${text} or newer is required, and this prek-ts implements prek ${PREK_LEVEL}`,
    hint: 'Upgrade prek-ts, or lower `minimum_prek_version`.',
  };
}
