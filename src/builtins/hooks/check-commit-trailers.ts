import { compileSearch } from '../../files/regex/search.ts';
import { isInState } from '../../git/state.ts';
import { defineBuiltin } from '../builtin.ts';
import { TRAILER_KEY, type Trailer, trailersOf } from '../formats/trailers.ts';
import { aboutCommit, MAX_REPORTED_COMMITS } from '../kit/commits.ts';
import { ArgumentError, checkedTranslation } from '../kit/flags.ts';

interface Rule {
  kind: 'require' | 'deny';
  key: string;
  pattern: string | undefined;
}

export const checkCommitTrailers = defineBuiltin({
  id: 'check-commit-trailers',
  name: 'check commit trailers',
  description: 'Fails on a commit message that lacks a required trailer, or has a denied one.',
  defaults: { stages: ['commit-msg', 'pre-push'], always_run: true, pass_filenames: false },
  flags: {
    require: { value: 'KEY[=REGEX]', help: 'Ask for this trailer, with a value that matches (repeatable)' },
    deny: { value: 'KEY[=REGEX]', help: 'Refuse this trailer, or its values that match (repeatable)' },
  },
  takesPatterns: true,
  checksContent: true,

  configure({ all, words: [stray] }) {
    if (stray !== undefined) throw new ArgumentError(`\`${stray}\` needs a \`--require\` or \`--deny\` of its own`);
    const rules = (['require', 'deny'] as const).flatMap((kind) => all(kind).map((text) => parseRule(kind, text)));
    if (rules.length === 0) throw new ArgumentError('it needs a rule in `args`, as in `--require=Signed-off-by`');
    return rules;
  },

  async check(rules, { history: { repo, messageFile, commits } }) {
    const { commentString, linesOf, readMessage } = await import('../../git/message.ts');
    const judges = rules.map(judgeOf);
    const faultsOf = (trailers: Trailer[]): string[] => judges.flatMap((judge) => judge(trailers));
    if (messageFile !== undefined)
      return (await isInState(repo, 'merge'))
        ? {}
        : { report: faultsOf(trailersOf(await readMessage(repo, messageFile))) };

    const comment = await commentString(repo);
    const faulty = (await commits()).flatMap((commit) => {
      const faults = faultsOf(trailersOf({ lines: linesOf(commit.message), comment }));
      return faults.length > 0 ? aboutCommit(commit, faults) : [];
    });
    const more = faulty.splice(MAX_REPORTED_COMMITS).length;
    return { report: more > 0 ? [...faulty, `and ${more} more`] : faulty };
  },
});

function parseRule(kind: Rule['kind'], text: string): Rule {
  const key = TRAILER_KEY.exec(text)?.[0];
  if (!key || (key !== text && text[key.length] !== '='))
    throw new ArgumentError(`\`--${kind} ${text}\` is not KEY or KEY=REGEX, with a key of letters, digits and \`-\``);
  const pattern = key === text ? undefined : text.slice(key.length + 1);
  if (pattern !== undefined) checkedTranslation(pattern);
  return { kind, key, pattern };
}

/** Gives the test of one message's trailers, which returns what is wrong with them. */
function judgeOf({ kind, key, pattern }: Rule): (trailers: Trailer[]) => string[] {
  const matches = compileSearch(pattern ?? '');
  const wanted = pattern ? `a value that matches \`${pattern}\`` : 'a value';
  return (trailers) => {
    const found = trailers.filter((one) => one.key.toLowerCase() === key.toLowerCase() && matches(one.value));
    if (kind === 'deny') return found.map((one) => `not allowed: \`${`${one.key}: ${one.value}`.trimEnd()}\``);
    return found.some(({ value }) => value) ? [] : [`missing from the last paragraph: \`${key}:\` with ${wanted}`];
  };
}
