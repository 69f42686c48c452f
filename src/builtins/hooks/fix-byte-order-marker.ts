import { defineBuiltin } from '../builtin.ts';

const MARK = '\xef\xbb\xbf';

export const fixByteOrderMarker = defineBuiltin({
  id: 'fix-byte-order-marker',
  name: 'fix utf-8 byte order marker',
  description: 'Removes UTF-8 byte order marker.',
  defaults: { types: ['text'] },
  fixes: true,
  inspector: () => (path, content) =>
    content.startsWith(MARK)
      ? { message: `${path}: removed byte-order marker`, rewrite: content.blocks(MARK.length) }
      : undefined,
});
