import { decodeBytes } from '../../support/bytes.ts';
import { defineBuiltin } from '../builtin.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { someLine } from '../kit/lines.ts';
import { anyOf, CONTENT_FLAGS, configurePatterns, lineText } from '../kit/patterns.ts';

export const requirePattern = defineBuiltin({
  id: 'require-pattern',
  name: 'require patterns',
  description: 'Fails on a file in which none of the patterns in `args` is found.',
  defaults: { types: ['text'] },
  flags: CONTENT_FLAGS,
  takesPatterns: true,
  mayHang: true,
  configure: configurePatterns,

  inspector(patterns) {
    const matches = anyOf(patterns);
    return (path, content) => {
      const found = patterns.multiline
        ? matches(decodeBytes(content.whole()))
        : someLine(content, (line) => matches(lineText(line)));
      return found ? undefined : faultOf(aboutFile(path, 'no pattern matched'));
    };
  },
});
