import type { Language } from './language.ts';

export const fail: Language = {
  supports: {},
  action: async ({ entry }) => ({ kind: 'in-process', builtin: 'fail', args: ['--', entry] }),
};
