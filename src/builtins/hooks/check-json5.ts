import { defineBuiltin } from '../builtin.ts';
import { syntaxCheck } from '../kit/syntax-check.ts';

export const checkJson5 = defineBuiltin({
  id: 'check-json5',
  name: 'check json5',
  description: 'Fails on invalid JSON5.',
  defaults: { types: ['json5'] },
  inspector: async () => syntaxCheck('json5 decode', (await import('../formats/json5.ts')).checkJson5Text),
});
