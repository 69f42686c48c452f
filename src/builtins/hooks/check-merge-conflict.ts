import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { defineBuiltin } from '../builtin.ts';
import { reportLines } from '../kit/lines.ts';

const MARKER = /^(?:<{7} |={7} |={7}(?=\r?\n)|>{7} )/;

export const checkMergeConflict = defineBuiltin({
  id: 'check-merge-conflict',
  name: 'check for merge conflicts',
  description: 'Fails on conflict markers that are left during a merge or rebase.',
  defaults: { types: ['text'] },
  flags: { 'assume-in-merge': { help: 'Look for markers outside a merge or rebase too' } },
  configure: ({ has }) => ({ always: has('assume-in-merge') }),

  check({ always }, { repo }) {
    const has = (name: string): boolean => existsSync(join(repo.gitDir, name));
    return always || (has('MERGE_MSG') && ['MERGE_HEAD', 'rebase-apply', 'rebase-merge'].some(has))
      ? {}
      : { files: [] };
  },

  inspector: () => (path, content) =>
    reportLines(path, content, (line) => {
      const marker = MARKER.exec(line)?.[0];
      return marker && ` Merge conflict string "${marker}" found`;
    }),
});
