import { defineBuiltin } from '../builtin.ts';
import { syntaxCheck } from '../kit/syntax-check.ts';

export const checkXml = defineBuiltin({
  id: 'check-xml',
  name: 'check xml',
  description: 'Checks XML files for parseable syntax.',
  defaults: { types: ['xml'] },
  async inspector() {
    const { checkXmlText, decodeXml } = await import('../formats/xml.ts');
    return syntaxCheck('xml parse', checkXmlText, decodeXml);
  },
});
