import { defineBuiltin } from '../builtin.ts';

export const forbidSubmodules = defineBuiltin({
  id: 'forbid-submodules',
  name: 'forbid submodules',
  description: 'Fails on a submodule, new or old.',
  defaults: { types: ['directory'] },
  forbidsItsFiles: true,
  check: (_, { files }) => ({ report: ['submodules are not allowed in this repository:', '', ...files] }),
});
