// A commit or a push would set the user's other work aside. `--explain` moves nothing, so it puts this in its keys instead.
import { blobIdOf } from '../../git/content.ts';
import { MODE } from '../../git/listings.ts';
import { MARK, MISSING } from '../../inputs/file-ids.ts';
import { type Fingerprint, unstamped } from '../../inputs/part.ts';
import type { Plan } from '../../plan/plan.ts';
import { filesToHide } from '../../plan/untracked.ts';
import { unstagedChanges } from '../../view/unstaged.ts';
import { untrackedSources } from '../../view/untracked.ts';
import type { View } from '../../view/view.ts';
import type { SelectedHook } from '../../workspace/selection.ts';

export async function standInsFor(view: View, plan: Plan, hooks: SelectedHook[]): Promise<Map<string, Fingerprint>> {
  const { repo } = view;
  const standIns = new Map<string, Fingerprint>();
  if (view.judgesDisk || view.isTemporary) return standIns;
  for (const { path, status, oldMode, oldId } of await unstagedChanges(repo)) {
    if (status === 'A' || status === 'U') continue;
    const bytes = await repo.git(['cat-file', '--filters', `--path=${path}`, oldId]);
    standIns.set(path, unstamped(blobIdOf(bytes) + (oldMode === MODE.executable ? MARK.executable : '')));
  }
  for (const path of filesToHide(plan, hooks, await untrackedSources(repo))) standIns.set(path, MISSING);
  return standIns;
}
