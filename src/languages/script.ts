import { resolve } from 'node:path';
import { commandOf } from './kit/entry.ts';
import type { Language } from './language.ts';

export const script: Language = {
  supports: { shell: true },
  async action(hook, context) {
    const [program, ...args] = await commandOf(hook, context);
    return [hook.shell ? program : resolve(context.hookRepo, program), ...args];
  },
};
