import { compileSearch } from '../../files/regex/search.ts';
import { currentBranch } from '../../git/listings.ts';
import { defineBuiltin } from '../builtin.ts';
import { checkedTranslation } from '../kit/flags.ts';

export const noCommitToBranch = defineBuiltin({
  id: 'no-commit-to-branch',
  name: "don't commit to branch",
  description: 'Fails while a protected branch is checked out: by default, `main` or `master`.',
  defaults: { always_run: true, pass_filenames: false },
  flags: {
    branch: { short: 'b', value: 'BRANCH', help: 'Refuse commits on this branch (repeatable) [default: main, master]' },
    pattern: { short: 'p', value: 'REGEX', help: 'Protect branches whose names start with a match (repeatable)' },
  },

  configure({ has, all }) {
    const patterns = all('pattern');
    for (const pattern of patterns) checkedTranslation(pattern);
    return { names: has('branch') ? all('branch') : ['main', 'master'], patterns };
  },

  async check({ names, patterns }, { repo }) {
    const branch = await currentBranch(repo);
    const isProtected =
      branch !== undefined &&
      (names.includes(branch) || patterns.some((pattern) => compileSearch(pattern, { atStart: true })(branch)));
    return isProtected ? { report: [`You are not allowed to commit to branch '${branch}'`] } : {};
  },
});
