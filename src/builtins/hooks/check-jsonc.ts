import { defineBuiltin } from '../builtin.ts';
import { parseJson } from '../formats/json.ts';
import { syntaxCheck } from '../kit/syntax-check.ts';

export const checkJsonc = defineBuiltin({
  id: 'check-jsonc',
  name: 'check jsonc',
  description: 'Fails on invalid JSON, but allows comments.',
  defaults: { files: '(?i)\\.jsonc$' },
  flags: { 'allow-trailing-commas': { help: 'Allow a comma before `]` and `}`' } },
  configure: ({ has }) => ({ comments: true, trailingCommas: has('allow-trailing-commas') }),
  inspector: (dialect) => syntaxCheck('jsonc decode', (text) => parseJson(text.replace(/^\ufeff/, ' '), dialect)),
});
