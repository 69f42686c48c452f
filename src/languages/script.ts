import { resolve } from 'node:path';
import { commandOf } from './entry.ts';
import type { Language } from './language.ts';

export const script: Language = {
  supports: { shell: true },
  async prepare(hook, context) {
    const [program, ...args] = await commandOf(hook, context);
    return { kind: 'process', argv: [hook.shell ? program : resolve(context.directory, program), ...args] };
  },
};
