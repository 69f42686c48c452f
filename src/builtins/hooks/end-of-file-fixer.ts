import { CONTENT_STAGES, defineBuiltin } from '../builtin.ts';
import { bytesOf, type Content } from '../kit/content.ts';
import { CHECK_FLAG } from '../kit/flags.ts';

const STEP_BYTES = 65_536;

export const endOfFileFixer = defineBuiltin({
  id: 'end-of-file-fixer',
  name: 'fix end of files',
  description: 'Gives each file that has text exactly one final line ending.',
  defaults: { types: ['text'], stages: CONTENT_STAGES },
  flags: CHECK_FLAG,
  fixes: true,

  inspector: () => (path, content) => {
    const end = endOfText(content);
    const ending = end === 0 ? '' : (/^(\r\n|\r|\n)/.exec(content.read(end, end + 2).toString('latin1'))?.[0] ?? '\n');
    if (end + ending.length === content.size) return undefined;
    return { message: `Fixing ${path}`, rewrite: withEnding(content, end, ending) };
  },
});

/** Where the line breaks at the end of the file begin. */
function endOfText(content: Content): number {
  for (let end = content.size; end > 0; end -= STEP_BYTES) {
    const start = Math.max(0, end - STEP_BYTES);
    const last = content.read(start, end).findLastIndex((byte) => byte !== 0x0a && byte !== 0x0d);
    if (last >= 0) return start + last + 1;
  }
  return 0;
}

function* withEnding(content: Content, end: number, ending: string): Generator<Buffer> {
  yield* content.blocks(0, end);
  yield bytesOf(ending);
}
