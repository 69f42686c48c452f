import { decodeBytes, toByteString } from '../../support/bytes.ts';
import { defineBuiltin } from '../builtin.ts';
import { lineNumberAt, quoted, reportLines } from '../kit/lines.ts';
import { CONTENT_FLAGS, configurePatterns, lineText, matchesAny } from '../kit/patterns.ts';

export const denyPattern = defineBuiltin({
  id: 'deny-pattern',
  name: 'deny patterns',
  description: 'Fails if any file contains a matching regular expression.',
  defaults: { types: ['text'] },
  flags: CONTENT_FLAGS,
  takesPatterns: true,
  mayHang: true,
  configure: configurePatterns,

  inspector: (patterns) => (path, content) => {
    if (!patterns.multiline)
      return reportLines(path, content, (line) => (matchesAny(patterns, lineText(line)) ? quoted(line) : undefined));
    const text = decodeBytes(content.whole());
    const matches = patterns.regexes.map((regex) => regex.exec(text)).filter((match) => match !== null);
    const [first] = matches.sort((a, b) => a.index - b.index);
    return first && { message: `${path}:${lineNumberAt(text, first.index)}:${quoted(toByteString(first[0]))}` };
  },
});
