import { posix } from 'node:path';
import { toByteString } from '../../support/bytes.ts';
import { CONTENT_STAGES, defineBuiltin } from '../builtin.ts';
import { bytesOf, type Content } from '../kit/content.ts';
import { ArgumentError, CHECK_FLAG } from '../kit/flags.ts';
import { ASCII_WHITESPACE, isBlank } from '../kit/lines.ts';

/** Calls `found` with the start and end of each run to remove, until it returns true. */
type Scan = (block: string, found: (start: number, end: number) => boolean) => boolean;

export const trailingWhitespace = defineBuiltin({
  id: 'trailing-whitespace',
  name: 'trim trailing whitespace',
  description: 'Strips spaces and tabs from the ends of lines.',
  defaults: { types: ['text'], stages: CONTENT_STAGES },
  flags: {
    'markdown-linebreak-ext': { value: 'EXT', help: 'Keep two-space line breaks in these extensions, or in `*`' },
    chars: { value: 'CHARS', help: 'Trim these characters instead of all whitespace' },
    ...CHECK_FLAG,
  },
  fixes: true,

  configure({ all, last }) {
    const given = all('markdown-linebreak-ext');
    const extensions = given.flatMap((list) => list.split(',')).map((name) => name.toLowerCase().replace(/^\.+/, ''));
    if (given.includes('') || extensions.some((name) => /[./\\:]/.test(name))) {
      throw new ArgumentError('`--markdown-linebreak-ext` takes extensions, as in `--markdown-linebreak-ext=md`');
    }
    return { everywhere: given.includes('*'), extensions, chars: toByteString(last('chars') ?? ASCII_WHITESPACE) };
  },

  inspector({ everywhere, extensions, chars }) {
    const [plain, markdown] = [scanner(chars, false), scanner(chars, true)];
    const isMarkdown = (path: string): boolean =>
      extensions.some((name) => posix.extname(path).toLowerCase() === `.${name}`);
    return (path, content) => {
      const scan = everywhere || isMarkdown(path) ? markdown : plain;
      for (const block of content.lineBlocks()) {
        if (scan(block, () => true)) return { message: `Fixing ${path}`, rewrite: trimmed(content, scan) };
      }
      return undefined;
    };
  },
});

function scanner(chars: string, keepsBreaks: boolean): Scan {
  const isTrimmed = new Uint8Array(256);
  for (const byte of bytesOf(chars)) isTrimmed[byte] = 1;
  return (block, found) => {
    for (let start = 0; start < block.length; ) {
      const newline = block.indexOf('\n', start);
      let end = newline < 0 ? block.length : newline;
      if (newline > start && block.charCodeAt(end - 1) === 0x0d) end--;
      if (keepsBreaks && block.endsWith('  ', end) && !isBlank(block.slice(start, end))) end -= 2;
      let cut = end;
      while (cut > start && isTrimmed[block.charCodeAt(cut - 1)]) cut--;
      if (cut < end && found(cut, end)) return true;
      start = newline + 1 || block.length;
    }
    return false;
  };
}

function* trimmed(content: Content, scan: Scan): Generator<Buffer> {
  for (const block of content.lineBlocks()) {
    const bytes = bytesOf(block);
    let kept = 0;
    let from = 0;
    const keepUntil = (start: number, end: number): boolean => {
      bytes.copyWithin(kept, from, start);
      kept += start - from;
      from = end;
      return false;
    };
    scan(block, keepUntil);
    keepUntil(block.length, block.length);
    yield bytes.subarray(0, kept);
  }
}
