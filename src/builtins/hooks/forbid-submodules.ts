import { defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';

export const forbidSubmodules = defineBuiltin({
  id: 'forbid-submodules',
  name: 'forbid submodules',
  description: 'Fails on a submodule, new or old.',
  defaults: { types: ['directory'] },
  forbidsItsFiles: true,
  check: (_, { files }) => ({
    report: [
      'submodules are not allowed in this repository:',
      '',
      ...files.map((file) => aboutFile(file, 'is a submodule', { text: file })),
    ],
  }),
});
