// A shortcut. Git can answer a run's first queries while the rest of the program loads. They are guessed from the
// commonest command lines; a wrong guess costs time and nothing else, since an answer serves only the very same query.
import { DISCOVERY_FILES } from '../config/names.ts';
import { QUERIES } from '../git/queries.ts';
import { openPlainRepository, type Repository } from '../git/repository.ts';
import { walkQuery } from '../git/walk.ts';
import { currentFolder } from '../support/paths.ts';
import { takesShortcut } from '../support/shortcuts.ts';

const RUN = /^(?:run)? ?(-a|--all-files)?(?: --show-diff-on-failure)?$/;
const COMMIT = /^hook-impl --hook-dir \S+ --script-version \d+ --hook-type=pre-commit( --skip-on-missing-config)? --$/;

/** The current folder's repository, if it was worth opening now. */
export function prefetch(args: string[]): Repository | undefined {
  const line = args.join(' ');
  const run = RUN.exec(line);
  if (!takesShortcut('prefetch') || !(run || COMMIT.test(line))) return undefined;
  let here: string;
  try {
    here = currentFolder();
  } catch {
    // The command reports it.
    return undefined;
  }
  const repo = openPlainRepository(here);
  const { touched, staged, tagged, settings } = QUERIES;
  const walk = repo?.root === here ? [walkQuery(repo, '', DISCOVERY_FILES)] : [];
  repo?.prefetch(run?.[1] ? [...walk, settings, touched, tagged, staged] : [touched, staged, tagged, ...walk]);
  return repo;
}
