import { defineBuiltin } from '../builtin.ts';
import { bytesOf, type Content } from '../kit/content.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { ArgumentError } from '../kit/flags.ts';

/** In order of preference when two are equally common. */
const ENDINGS = new Map([
  ['lf', '\n'],
  ['crlf', '\r\n'],
  ['cr', '\r'],
]);
const ANY_ENDING = /\r\n?|\n/g;

export const mixedLineEnding = defineBuiltin({
  id: 'mixed-line-ending',
  name: 'mixed line ending',
  description: 'Makes all lines of a file end the same way, or only reports a mixture.',
  defaults: { types: ['text'] },
  flags: {
    fix: { short: 'f', value: 'FIX', help: 'auto (the most common ending), no, lf, crlf or cr [default: auto]' },
  },
  fixes: true,

  configure({ last }) {
    const fix = last('fix') ?? 'auto';
    if (fix !== 'auto' && fix !== 'no' && !ENDINGS.has(fix))
      throw new ArgumentError('`--fix` takes auto, no, lf, crlf or cr');
    return { wanted: ENDINGS.get(fix), onlyChecks: fix === 'no' };
  },

  inspector:
    ({ wanted, onlyChecks }) =>
    (path, content) => {
      if ((wanted ?? '\n') === '\n' && !content.includes(0x0d)) return undefined;
      const found = endingsByFrequency(content);
      const target = wanted ?? found[0] ?? '\n';
      if (found.every((ending) => ending === target)) return undefined;
      return onlyChecks
        ? faultOf(aboutFile(path, 'mixed line endings', { coversFile: true }))
        : { message: `Fixing ${path}`, rewrite: converted(content, target) };
    },
});

function endingsByFrequency(content: Content): string[] {
  const counts: Record<string, number> = {};
  for (const block of blocksWithWholeEndings(content)) {
    for (const [ending] of block.matchAll(ANY_ENDING)) counts[ending] = (counts[ending] ?? 0) + 1;
  }
  return [...ENDINGS.values()].filter((ending) => counts[ending]).sort((a, b) => (counts[b] ?? 0) - (counts[a] ?? 0));
}

function* converted(content: Content, ending: string): Generator<Buffer> {
  for (const block of blocksWithWholeEndings(content)) yield bytesOf(block.replace(ANY_ENDING, ending));
  // The original also ends a last line that had no ending.
  if (!/[\r\n]/.test(content.read(content.size - 1, content.size).toString('latin1'))) yield bytesOf(ending);
}

function* blocksWithWholeEndings(content: Content): Generator<string> {
  let held = '';
  for (const block of content.textBlocks()) {
    const text = held + block;
    held = text.endsWith('\r') ? '\r' : '';
    yield held ? text.slice(0, -1) : text;
  }
  yield held;
}
