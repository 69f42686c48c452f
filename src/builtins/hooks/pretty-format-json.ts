import { CONTENT_STAGES, defineBuiltin } from '../builtin.ts';
import { type Json, parseJson } from '../formats/json.ts';
import { printJson } from '../formats/json-printer.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { ArgumentError } from '../kit/flags.ts';
import { decodeUtf8, parsingInspector } from '../kit/syntax-check.ts';

/** A diff takes time in the square of its length, and a longer one helps nobody. */
const MAX_DIFF_LINES = 2000;

export const prettyFormatJson = defineBuiltin({
  id: 'pretty-format-json',
  name: 'pretty format json',
  description: 'Fails on JSON that is not in the chosen layout, and can rewrite it.',
  defaults: { types: ['json'], stages: CONTENT_STAGES },
  flags: {
    autofix: { help: 'Rewrite the files' },
    indent: { value: 'INDENT', help: 'A number of spaces, or the whitespace to indent with [default: 2]' },
    'no-ensure-ascii': { help: 'Do not escape characters outside ASCII' },
    'no-sort-keys': { help: 'Keep keys in their order' },
    'top-keys': { value: 'KEYS', help: 'Keys to put first, separated by commas' },
  },
  fixes: true,

  configure({ has, last }, standsIn = false) {
    const indent = last('indent') ?? '2';
    const layout = {
      indent: /^\s*[-+]?\d{1,4}\s*$/.test(indent) ? ' '.repeat(Math.max(0, Number(indent))) : indent,
      asciiOnly: !has('no-ensure-ascii'),
      sortKeys: !has('no-sort-keys'),
      topKeys: last('top-keys')?.split(',') ?? [],
      rounds: standsIn,
    };
    if (!standsIn && /[^ \t\r\n]/.test(layout.indent))
      throw new ArgumentError('`--indent` takes a number, or spaces and tabs: JSON allows no other indentation');
    return { layout, autofix: has('autofix') };
  },

  async inspector({ layout, autofix }) {
    const diff = autofix ? undefined : await import('diff');
    // Python reads text with universal newlines, so a tidy file with CRLF passes.
    const decode = (bytes: Buffer): string => decodeUtf8(bytes).replace(/\r\n?/g, '\n');
    return parsingInspector('json decode', decode, (text, path) => {
      const pretty = printJson(parseJson(text, { nonFinite: true, repeatedKeys: true }) as Json, layout);
      if (pretty === text) return undefined;
      if (!diff) return { message: `Fixing file ${path}`, rewrite: [Buffer.from(pretty)] };
      const options = { maxEditLength: MAX_DIFF_LINES, context: 3, headerOptions: diff.FILE_HEADERS_ONLY };
      const patch = diff.createPatch(path, text, pretty, undefined, undefined, options) ?? '';
      const shown = `${path}: not pretty-formatted.\n${patch}`.trimEnd();
      return faultOf(aboutFile(path, 'not pretty-formatted', { text: shown, coversFile: true }));
    });
  },
});
