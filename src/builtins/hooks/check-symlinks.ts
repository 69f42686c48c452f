import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { kindOnDisk } from '../../files/file.ts';
import { fsPath } from '../../support/bytes.ts';
import { defineBuiltin } from '../builtin.ts';

export const checkSymlinks = defineBuiltin({
  id: 'check-symlinks',
  name: 'check for broken symlinks',
  description: 'Checks for symlinks which do not point to anything.',
  defaults: { types: ['symlink'] },
  survey(_, { directory, files }) {
    const isBroken = (path: string): boolean => kindOnDisk(path) === 'symlink' && !existsSync(fsPath(path));
    return {
      report: files.filter((file) => isBroken(resolve(directory, file))).map((file) => `${file}: Broken symlink`),
    };
  },
});
