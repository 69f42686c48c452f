// What the name of a shared pass is made of, in a form that two machines can compare.
import type { RemoteCache } from '../../cache/remote/remote-cache.ts';
import type { Inputs } from '../../inputs/inputs.ts';
import { BUILD_ID } from '../../support/version.ts';
import type { SharedId } from './explanation.ts';

const ID_LENGTH = 8;

export function sharedIdsOf({ parts, details }: Inputs, remote: RemoteCache): SharedId[] {
  // Without the key, nobody can try out a variable's values against its id.
  const shown = (id = ''): string => remote.hashOf(id).slice(0, ID_LENGTH);
  const own = [...parts, ...details].filter(({ labels }) => labels.length > 0);
  return [
    { part: 'the build of prek, and PREK_REMOTE_KEY', id: shown(BUILD_ID), entries: [] },
    ...own.map(({ name, id, labels, prints }) => ({
      part: name,
      id: shown(id),
      // A project's part lists the whole tree.
      entries: name === 'project' ? [] : labels.map((label, i) => ({ label, id: () => shown(prints[i]?.id) })),
    })),
  ];
}
