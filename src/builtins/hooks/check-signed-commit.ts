import { defineBuiltin } from '../builtin.ts';
import { aboutCommit, MAX_REPORTED_COMMITS } from '../kit/commits.ts';
import { ArgumentError } from '../kit/flags.ts';

/** Each commit gets a git of its own, so that it is clear whose fault a message is. */
const COMMITS_AT_ONCE = 4;
const ADVICE = 'Sign the last commit with `git commit --amend --no-edit -S`, or several with `git rebase -f -S BASE`.';

export const checkSignedCommit = defineBuiltin({
  id: 'check-signed-commit',
  name: 'check commit signatures',
  description: 'Fails on a pushed commit whose signature `git verify-commit` does not accept.',
  defaults: { stages: ['pre-push', 'manual'], always_run: true, pass_filenames: false },

  configure({ words: [stray] }) {
    if (stray !== undefined) throw new ArgumentError(`unexpected argument \`${stray}\``);
    return undefined;
  },

  async check(_, { history: { repo, commits }, hookEnv, signal }) {
    const { signatureFault } = await import('../../git/commits.ts');
    const waiting = await commits();
    const report: string[] = [];
    let isAnyUnsigned = false;
    while (waiting.length > 0 && report.length < MAX_REPORTED_COMMITS) {
      signal.throwIfAborted();
      const batch = waiting.splice(0, COMMITS_AT_ONCE);
      const faults = await Promise.all(batch.map(({ id }) => signatureFault(repo, id, hookEnv)));
      for (const [i, commit] of batch.entries()) {
        const fault = faults[i];
        if (fault === '') isAnyUnsigned = true;
        if (fault !== undefined)
          report.push(
            aboutCommit(
              commit,
              fault ? ['git does not accept its signature:', ...fault.split(/\r?\n/)] : ['not signed'],
            ),
          );
      }
    }
    if (waiting.length > 0) report.push(`and ${waiting.length} more, which were not checked`);
    return { report: isAnyUnsigned ? [...report, '', ADVICE] : report };
  },
});
