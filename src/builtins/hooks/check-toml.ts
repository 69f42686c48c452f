import { TextError } from '../../support/errors.ts';
import { defineBuiltin } from '../builtin.ts';
import { MAX_NESTING, syntaxCheck } from '../kit/syntax-check.ts';

export const checkToml = defineBuiltin({
  id: 'check-toml',
  name: 'check toml',
  description: 'Fails on invalid TOML.',
  defaults: { types: ['toml'] },
  async inspector() {
    const { parseToml } = await import('../../syntax/toml.ts');
    return syntaxCheck('toml decode', (text) => {
      if (text.startsWith('\ufeff')) throw new TextError('a byte-order mark is not allowed', 0);
      parseToml(text, MAX_NESTING);
      checkDays(text);
    });
  },
});

const LATE_DAY = /\d{4}-\d\d-(?:29|3[01])/;
const STRING_OR_COMMENT = String.raw`"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:[^"\\]|\\.)*"|'[^']*'|#.*`;
const LATE_DATE_VALUE = new RegExp(
  String.raw`${STRING_OR_COMMENT}|(?<![\w-])(${LATE_DAY.source})(?![\w-]*[ \t]*[=.])`,
  'g',
);

/** smol-toml rolls February 30 over into March. */
function checkDays(text: string): void {
  if (!LATE_DAY.test(text)) return;
  for (const { 1: date, index } of text.matchAll(LATE_DATE_VALUE)) {
    if (date && new Date(date).getUTCDate() !== Number(date.slice(-2)))
      throw new TextError('there is no such day', index);
  }
}
