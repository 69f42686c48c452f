import { diskAbilities, MODE } from '../../git/listings.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { CONTENT_STAGES, defineBuiltin } from '../builtin.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { filesWithMode } from '../kit/index-modes.ts';

export const checkExecutablesHaveShebangs = defineBuiltin({
  id: 'check-executables-have-shebangs',
  name: 'check that executables have shebangs',
  description: 'Fails on an executable text file that does not start with `#!`.',
  defaults: { types: ['text', 'executable'], stages: CONTENT_STAGES },

  // Where the disk keeps no executable bit, every file seems to have it, and only the index knows.
  check: async (_, scope) =>
    (await diskAbilities(scope.repo)).fileMode ? {} : { files: await filesWithMode(scope, MODE.executable) },

  inspector: () => (path, content) => {
    if (content.startsWith('#!')) return undefined;
    const lines = [
      `${path} marked executable but has no (or invalid) shebang!`,
      `  Add a \`#!\` line, or run: chmod -x ${quoteWord(path)}`,
      `  On Windows, also run: git add --chmod=-x ${quoteWord(path)}`,
    ];
    return faultOf(aboutFile(path, 'is executable, but has no shebang', { line: 1, text: lines.join('\n') }));
  },
});
