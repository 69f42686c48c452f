import { QUESTIONS } from '../git/questions.ts';
import type { Repository } from '../git/repository.ts';
import { textOrNothing } from '../support/disk.ts';
import { discoveryQuestion, findRoot } from './root.ts';

/** A guess from the config's text. A commit that builtins alone check seldom needs the whole tree compared. */
const OTHER_THAN_BUILTINS =
  /\b(extends|repo)["']?\s*[:=]\s*["']?(?!builtin|\S*pre-commit-hooks)[^\s"']|tool\.autohooks/;

/** Starts git on everything that a run is about to ask, in the order in which it can use the answers. */
export function askOpeningQuestions(
  repo: Repository,
  files: 'all' | 'staged',
  cwd: string,
  configFile: string | undefined,
): void {
  const root = findRoot(repo, cwd, configFile, () => {});
  if (!root) return;
  const { touched, staged, index, settings } = QUESTIONS;
  const discovery = configFile === undefined ? [discoveryQuestion(repo, root)] : [];
  const needsTree = (): boolean => OTHER_THAN_BUILTINS.test(textOrNothing(root.configFile) ?? '');
  repo.askEarly(
    files === 'all'
      ? [...discovery, settings, touched, staged]
      : [...discovery, staged, ...(needsTree() ? [touched] : []), index],
  );
}
