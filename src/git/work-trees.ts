import { decodeBytes } from '../support/bytes.ts';
import { trueFolder } from '../support/paths.ts';
import type { Repository } from './repository.ts';

export function isLinked({ gitDir, commonDir }: Repository): boolean {
  return trueFolder(gitDir) !== trueFolder(commonDir);
}

/** The tops of the repository's other work trees. */
export async function otherWorkTrees(repo: Repository): Promise<string[]> {
  const records = decodeBytes(await repo.git(['worktree', 'list', '--porcelain'])).split('\n\n');
  return records
    .flatMap((record) => (/^(bare|prunable)\b/m.test(record) ? [] : (/^worktree (.*)/.exec(record)?.[1] ?? [])))
    .filter((top) => trueFolder(top) !== trueFolder(repo.root));
}
