import { containerCommand, containerRuntime, runtimeFor } from './kit/containers.ts';
import { commandOf } from './kit/entry.ts';
import type { Language } from './language.ts';

export const dockerImage: Language = {
  supports: {},
  isContained: true,
  runtime: containerRuntime,

  action: async (hook, context) => [
    ...(await containerCommand(await runtimeFor(hook), hook, context)),
    ...(await commandOf(hook, context)),
  ],
};
