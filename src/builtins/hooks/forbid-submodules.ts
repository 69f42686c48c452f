import { defineBuiltin } from '../builtin.ts';

export const forbidSubmodules = defineBuiltin({
  id: 'forbid-submodules',
  name: 'forbid submodules',
  description: 'Forbids every Git submodule.',
  defaults: { types: ['directory'] },
  forbidsItsFiles: true,
  survey: (_, { files }) => ({ report: ['submodules are not allowed in this repository:', '', ...files] }),
});
