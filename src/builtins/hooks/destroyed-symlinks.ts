import { readBlob } from '../../git/content.ts';
import { type Change, MODE, stagedChanges } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { CONTENT_STAGES, defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';
import { ASCII_WHITESPACE, trimEnd } from '../kit/lines.ts';

export const destroyedSymlinks = defineBuiltin({
  id: 'destroyed-symlinks',
  name: 'detect destroyed symlinks',
  description: 'Fails on a symlink that is staged as a plain file holding its target.',
  defaults: { stages: CONTENT_STAGES },

  async check(_, { repo, prefix, files }) {
    const destroyed: string[] = [];
    for (const change of await stagedChanges(repo)) {
      const wasLink = change.oldMode === MODE.symlink && [MODE.file, MODE.executable].includes(change.newMode);
      const file = change.path.slice(prefix.length);
      if (wasLink && change.path.startsWith(prefix) && files.includes(file) && (await holdsTarget(repo, change)))
        destroyed.push(file);
    }
    if (destroyed.length === 0) return {};
    const advice = [
      `Unstage them with: git reset HEAD -- ${destroyed.map(quoteWord).join(' ')}`,
      'If this system has no symlinks, tell git so: git config core.symlinks false',
    ];
    return {
      report: [
        'Destroyed symlinks:',
        ...destroyed.map((file) => aboutFile(file, 'a symlink is staged as a plain file', { text: `- ${file}` })),
        ...advice,
      ],
    };
  },
});

/** A fixer may have added a line ending to the target's path. */
async function holdsTarget(repo: Repository, { oldId, newId }: Change): Promise<boolean> {
  if (oldId === newId) return true;
  const [target, content] = await Promise.all([readBlob(repo, oldId), readBlob(repo, newId)]);
  const bare = (bytes: Buffer): string => trimEnd(bytes.toString('latin1'), ASCII_WHITESPACE);
  return content.length <= target.length + '\r\n'.length && bare(content) === bare(target);
}
