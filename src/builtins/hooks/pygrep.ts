import { defineBuiltin, type Inspect } from '../builtin.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { ArgumentError, checkedRegex } from '../kit/flags.ts';
import { firstMatch, lineNumberAt, quoted, reportLines, someLine } from '../kit/lines.ts';

/** The `pygrep` language. Its pattern matches bytes, and a line includes its ending. */
export const pygrep = defineBuiltin({
  id: 'pygrep',
  name: 'pygrep',
  description: 'Fails on files that match a Python regex.',
  flags: {
    'ignore-case': { short: 'i', help: 'Ignore case' },
    multiline: { help: 'Let a match span lines' },
    negate: { help: 'Fail on files that do not match' },
  },
  takesPatterns: true,
  mayHang: true,

  configure({ has, words: [pattern = '', ...others] }) {
    if (others.length > 0) throw new ArgumentError(`unexpected argument \`${pattern}\``);
    const multiline = has('multiline');
    const regex = checkedRegex(pattern, { bytes: true, ignoreCase: has('ignore-case'), multiline, dotAll: multiline });
    return { regex, multiline, negate: has('negate') };
  },

  inspector({ regex, multiline, negate }): Inspect {
    if (negate) {
      return (path, content) => {
        const found = multiline
          ? regex.test(content.whole().toString('latin1'))
          : someLine(content, (line) => regex.test(line));
        return found ? undefined : faultOf(aboutFile(path, 'does not match the pattern', { text: path }));
      };
    }
    if (!multiline)
      return (path, content) => reportLines(path, content, (line) => (regex.test(line) ? quoted(line) : undefined));
    return (path, content) => {
      const text = content.whole().toString('latin1');
      const match = regex.exec(text);
      if (!match) return undefined;
      const start = match.index === 0 ? 0 : text.lastIndexOf('\n', match.index - 1) + 1;
      const firstLineEnd = `${text}\n`.indexOf('\n', match.index);
      const shown = text.slice(start, Math.max(firstLineEnd, match.index + match[0].length));
      return firstMatch(path, lineNumberAt(text, match.index), quoted(shown));
    };
  },
});
