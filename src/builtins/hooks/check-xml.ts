import { defineBuiltin } from '../builtin.ts';
import { syntaxCheck } from '../kit/syntax-check.ts';

export const checkXml = defineBuiltin({
  id: 'check-xml',
  name: 'check xml',
  description: 'Fails on XML that is not well formed.',
  defaults: { types: ['xml'] },
  async inspector() {
    const { checkXmlText, decodeXml } = await import('../formats/xml.ts');
    return syntaxCheck('xml parse', checkXmlText, decodeXml);
  },
});
