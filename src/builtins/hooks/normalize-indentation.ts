import { CONTENT_STAGES, defineBuiltin } from '../builtin.ts';
import type { Content } from '../kit/content.ts';
import { ArgumentError, CHECK_FLAG } from '../kit/flags.ts';

const MAX_TAB_SIZE = 255;
/** All the spaces and tabs at the start of a line that has more than whitespace. */
const INDENT = /(?<![^\n])[ \t]+(?![ \t])(?=[ \t\v\f\r]*[^ \t-\r])/g;

export const normalizeIndentation = defineBuiltin({
  id: 'normalize-indentation',
  name: 'normalize indentation',
  description: 'Indents with spaces or with tabs, and keeps each line as far in as it was.',
  defaults: { types: ['text'], stages: CONTENT_STAGES },
  flags: {
    indent: { value: 'STYLE', help: 'spaces or tabs [default: spaces]' },
    'tab-size': { value: 'N', help: `Columns from one tab stop to the next, up to ${MAX_TAB_SIZE} [default: 4]` },
    ...CHECK_FLAG,
  },
  fixes: true,

  configure({ last }) {
    const [style, size] = [last('indent') ?? 'spaces', last('tab-size') ?? '4'];
    if (style !== 'spaces' && style !== 'tabs') throw new ArgumentError('`--indent` takes spaces or tabs');
    const tabSize = /^\d+$/.test(size) ? Number(size) : 0;
    if (tabSize < 1 || tabSize > MAX_TAB_SIZE)
      throw new ArgumentError(`\`--tab-size\` takes a whole number from 1 to ${MAX_TAB_SIZE}`);
    return { usesTabs: style === 'tabs', tabSize };
  },

  inspector({ usesTabs, tabSize }) {
    const normalize = (indent: string): string => {
      let width = 0;
      for (const char of indent) width += char === '\t' ? tabSize - (width % tabSize) : 1;
      const tabs = usesTabs ? Math.floor(width / tabSize) : 0;
      return '\t'.repeat(tabs) + ' '.repeat(width - tabs * tabSize);
    };
    const fix = (lines: string): string => lines.replace(INDENT, normalize);
    return (path, content) => {
      // Most files have nothing of the other kind.
      if (!content.includes(usesTabs ? 0x20 : 0x09) || content.includes(0) || !isChangedBy(fix, content))
        return undefined;
      return { message: `Fixing ${path}`, rewrite: content.edited(fix) };
    };
  },
});

function isChangedBy(fix: (lines: string) => string, content: Content): boolean {
  let at = 0;
  for (const block of content.edited(fix)) {
    if (!block.equals(content.read(at, at + block.length))) return true;
    at += block.length;
  }
  return false;
}
