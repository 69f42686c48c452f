import type { Language } from './language.ts';

export const pygrep: Language = {
  // prek runs it with Python, so configs may name a version for it.
  supports: { version: true },
  action: async ({ args, entry }) => ({ kind: 'in-process', builtin: 'pygrep', args: [...args, '--', entry] }),
};
