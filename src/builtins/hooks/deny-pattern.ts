import { regexChooser } from '../../files/regex/index.ts';
import { decodeBytes, toByteString } from '../../support/bytes.ts';
import { defineBuiltin } from '../builtin.ts';
import { firstMatch, lineNumberAt, quoted, reportLines } from '../kit/lines.ts';
import { anyOf, CONTENT_FLAGS, configurePatterns, lineText } from '../kit/patterns.ts';

export const denyPattern = defineBuiltin({
  id: 'deny-pattern',
  name: 'deny patterns',
  description: 'Fails on text that matches one of the patterns in `args`.',
  defaults: { types: ['text'] },
  flags: CONTENT_FLAGS,
  takesPatterns: true,
  mayHang: true,
  configure: configurePatterns,

  inspector(patterns) {
    if (!patterns.multiline) {
      const matches = anyOf(patterns);
      const describe = (line: string): string | undefined => (matches(lineText(line)) ? quoted(line) : undefined);
      return (path, content) => reportLines(path, content, describe);
    }
    const choosers = patterns.regexes.map(regexChooser);
    return (path, content) => {
      const text = decodeBytes(content.whole());
      const matches = choosers.map((regexFor) => regexFor(text).exec(text)).filter((match) => match !== null);
      const [first] = matches.sort((a, b) => a.index - b.index);
      return first && firstMatch(path, lineNumberAt(text, first.index), quoted(toByteString(first[0])));
    };
  },
});
