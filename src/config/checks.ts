import { compilePattern, type FilePattern } from '../files/pattern.ts';
import { PatternError, parsePattern } from '../files/regex/index.ts';
import { groupNamesOf } from '../files/regex/syntax.ts';
import { allTags, type Tags, tagSynonyms } from '../files/tags.ts';
import { PREK_LEVEL } from '../support/version.ts';
import { quoteAll } from '../support/wording.ts';

export interface Complaint {
  message: string;
  hint?: string;
  /** The value is not of the type that its place asks for. */
  isMisshapen?: boolean;
  /** What to say instead about a TOML file. */
  inToml?: { message?: string; hint?: string };
  /** A word that may be mistyped, and the words that would have been right. */
  near?: { word: string; candidates: Iterable<string>; meanings?: ReadonlyMap<string, string> };
}

const REGEX_HINT = "Use Python's `re` syntax.";
const GLOB_HINT = 'Put `\\` before a bracket or brace that stands for itself.';

const FINDING_GROUPS = ['file', 'line', 'column', 'end_line', 'end_column', 'rule', 'message', 'severity'];

let knownTags: Tags | undefined;

/** The tests that a schema names in `x-check`. */
export const CHECKS: Record<string, (text: string) => Complaint | undefined> = {
  regex: (text) => checkPattern(text, 'regex', text.startsWith('*') ? globHints(text) : { hint: REGEX_HINT }),
  glob: (text) => checkPattern({ glob: text }, 'glob', { hint: GLOB_HINT }),
  branch: checkBranchGlob,
  findings: checkFindings,
  'type-tag': (word) => {
    knownTags ??= allTags();
    if (knownTags.has(word)) return undefined;
    const hint = '`prek util identify FILE` shows the tags of a file.';
    const bare = word.replace(/^\*?\./, '');
    const near = { word: bare, candidates: knownTags, meanings: tagSynonyms(bare) };
    return { message: `unknown type tag \`${word}\``, hint, near };
  },
  'minimum-version': checkMinimumVersion,
};

/** One that matches no branch would turn a hook off for good, and unseen. */
export function checkBranchGlob(glob: string): Complaint | undefined {
  const refuse = (hint: string): Complaint => ({ message: `\`${glob}\` would match no branch`, hint });
  if (glob === '' || glob.startsWith('refs/')) return refuse('Write the name of a branch, such as `main`.');
  if (glob.startsWith('!')) return refuse('To turn a condition round, swap `skip_when` and `only_when`.');
  if (/^\^|\s/.test(glob)) return refuse('Write one glob, such as `release/*`, or a list of them.');
  return checkPattern({ glob }, 'glob', { hint: GLOB_HINT });
}

function checkFindings(text: string): Complaint | undefined {
  if (text === 'sarif') return undefined;
  const invalid = checkPattern(text, 'regex', { hint: REGEX_HINT });
  if (invalid) return invalid;
  const names = groupNamesOf(parsePattern(text, {}));
  const unknown = names.find((name) => !FINDING_GROUPS.includes(name));
  const hint = `Write \`sarif\`, or a regex with a group \`(?P<file>…)\`. The groups are ${quoteAll(FINDING_GROUPS)}.`;
  if (unknown)
    return { message: `a finding has no \`${unknown}\``, hint, near: { word: unknown, candidates: FINDING_GROUPS } };
  return names.includes('file')
    ? undefined
    : { message: '`findings` does not say where the name of the file is', hint };
}

function globHints(glob: string): Partial<Complaint> {
  const hintWith = (sign: string): string => `For a glob, write \`{ glob${sign} ${JSON.stringify(glob)} }\`.`;
  return { hint: hintWith(':'), inToml: { hint: hintWith(' =') } };
}

function checkPattern(pattern: FilePattern, kind: string, hints: Partial<Complaint>): Complaint | undefined {
  try {
    compilePattern(pattern);
    return undefined;
  } catch (error) {
    if (error instanceof PatternError) return { message: `invalid ${kind}: ${error.message}`, ...hints };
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
