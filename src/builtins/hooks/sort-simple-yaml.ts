import { defineBuiltin } from '../builtin.ts';
import { trimEnd } from '../kit/lines.ts';
import { compareCodePoints } from '../kit/order.ts';
import { decodeUtf8, parsingInspector } from '../kit/syntax-check.ts';

/** What Python's `str.rstrip()` removes from a line. */
const WHITESPACE =
  '\t\v\f\x1c\x1d\x1e\x1f \x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000';

export const sortSimpleYaml = defineBuiltin({
  id: 'sort-simple-yaml',
  name: 'sort simple yaml files',
  description: 'Sorts the blocks of a flat YAML file by their first key.',
  defaults: { files: '^$' },
  fixes: true,

  inspector: () =>
    parsingInspector('yaml decode', decodeUtf8, (text, path) => {
      const lines = text === '' ? [] : text.replace(/(\r\n?|\n)$/, '').split(/\r\n?|\n/);
      const tidy = lines.map((line) => `${trimEnd(line, WHITESPACE)}\n`).join('');
      const header = /^(?:#[^\n]*\n)*/.exec(tidy)?.[0] ?? '';
      const blocks = [...(tidy.slice(header.length).match(/(?:[^\n]+\n)+/g) ?? [])];
      blocks.sort((a, b) => compareCodePoints(sortKey(a), sortKey(b)));
      const sorted = [header, ...blocks].filter(Boolean).join('\n');
      const fixed = sorted || '\n';
      if (sorted === tidy) return undefined;
      return { message: `Fixing file \`${path}\``, ...(fixed !== text && { rewrite: [Buffer.from(fixed)] }) };
    }),
});

/** The first line that is not a comment, less an opening quote. */
function sortKey(block: string): string {
  return /^(?:#[^\n]*\n)*["']?([^\n]*)/.exec(block)?.[1] ?? '';
}
