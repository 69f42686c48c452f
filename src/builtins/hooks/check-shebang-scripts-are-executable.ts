import { MODE } from '../../git/listings.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { CONTENT_STAGES, defineBuiltin } from '../builtin.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { filesWithMode } from '../kit/index-modes.ts';

export const checkShebangScriptsAreExecutable = defineBuiltin({
  id: 'check-shebang-scripts-are-executable',
  name: 'check that scripts with shebangs are executable',
  description: 'Fails on a file that starts with `#!` but lacks the executable bit in git.',
  defaults: { types: ['text'], stages: CONTENT_STAGES },

  check: async (_, scope) => ({ files: await filesWithMode(scope, MODE.file) }),

  inspector: () => (path, content) => {
    if (!content.startsWith('#!')) return undefined;
    const lines = [
      `${path} has a shebang but is not marked executable!`,
      `  Remove the \`#!\` line, or run: chmod +x ${quoteWord(path)}`,
      `  On Windows, also run: git add --chmod=+x ${quoteWord(path)}`,
    ];
    return faultOf(aboutFile(path, 'has a shebang, but is not executable', { line: 1, text: lines.join('\n') }));
  },
});
