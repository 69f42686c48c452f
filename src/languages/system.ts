import { commandOf } from './entry.ts';
import type { Language } from './language.ts';

export const system: Language = {
  supports: { shell: true },
  prepare: async (hook, context) => ({ kind: 'process', argv: await commandOf(hook, context) }),
};
