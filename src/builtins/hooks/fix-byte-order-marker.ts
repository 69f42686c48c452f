import { defineBuiltin } from '../builtin.ts';
import { BOM } from '../kit/content.ts';
import { aboutFile, faultOf } from '../kit/faults.ts';
import { CHECK_FLAG } from '../kit/flags.ts';

export const fixByteOrderMarker = defineBuiltin({
  id: 'fix-byte-order-marker',
  name: 'fix utf-8 byte order marker',
  description: 'Strips the BOM from the start of a UTF-8 file.',
  defaults: { types: ['text'] },
  flags: CHECK_FLAG,
  fixes: true,
  inspector: () => (path, content) =>
    content.startsWith(BOM)
      ? { ...faultOf(aboutFile(path, 'removed byte-order marker')), rewrite: content.blocks(BOM.length) }
      : undefined,
});
