// Git can answer a run's first questions while the rest of the program loads. This guesses them from the commonest
// command lines. A wrong guess costs time and nothing else: answers are used only for the very same question.
import { openPlainRepository, type Repository } from '../git/repository.ts';
import { isUnlocked } from '../git/shelf/places.ts';
import { askOpeningQuestions } from '../workspace/opening.ts';

export function headStart(args: string[]): Repository | undefined {
  const line = args.join(' ');
  const run = /^(?:run)? ?(-a|--all-files)?(?: --show-diff-on-failure)?$/.exec(line);
  const isCommit =
    /^hook-impl --hook-dir \S+ --script-version \d+ --hook-type=pre-commit( --skip-on-missing-config)? --$/.test(line);
  const repo = run || isCommit ? openPlainRepository(process.cwd()) : undefined;
  if (repo && isUnlocked(repo)) askOpeningQuestions(repo, run?.[1] ? 'all' : 'staged', process.cwd(), undefined);
  return repo;
}
