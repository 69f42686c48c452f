import { defineBuiltin } from '../builtin.ts';
import { syntaxCheck } from '../kit/syntax-check.ts';

export const checkYaml = defineBuiltin({
  id: 'check-yaml',
  name: 'check yaml',
  description: 'Fails on invalid YAML.',
  defaults: { types: ['yaml'] },
  flags: {
    'allow-multiple-documents': { short: 'm', alias: 'multi', help: 'Allow several documents in one file' },
    'disallow-unknown-tags': { help: 'Fail on tags such as `!Ref`' },
    unsafe: { help: 'Check the syntax only, which also allows several documents' },
  },

  standInArgs: ['--disallow-unknown-tags'],

  configure: ({ has }) => ({
    manyDocuments: has('allow-multiple-documents'),
    unknownTags: !has('disallow-unknown-tags'),
    syntaxOnly: has('unsafe'),
  }),

  async inspector(allowed) {
    const { checkYamlText } = await import('../formats/yaml.ts');
    return syntaxCheck('yaml decode', (text) => checkYamlText(text, allowed));
  },
});
