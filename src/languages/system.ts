import type { Language } from './language.ts';

export const system: Language = { supports: { shell: true } };
