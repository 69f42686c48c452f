import { TextError } from '../../support/errors.ts';
import { defineBuiltin } from '../builtin.ts';
import { MAX_NESTING, syntaxCheck } from '../kit/syntax-check.ts';

export const checkToml = defineBuiltin({
  id: 'check-toml',
  name: 'check toml',
  description: 'Checks TOML files for parseable syntax.',
  defaults: { types: ['toml'] },
  async inspector() {
    const { parseToml } = await import('../../support/toml.ts');
    return syntaxCheck('toml decode', (text) => {
      if (text.startsWith('\ufeff')) throw new TextError('a byte-order mark is not allowed', 0);
      parseToml(text, MAX_NESTING);
    });
  },
});
