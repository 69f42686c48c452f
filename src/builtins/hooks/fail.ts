import { defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';

/** The `fail` language. */
export const fail = defineBuiltin({
  id: 'fail',
  name: 'fail',
  description: 'Fails with a message and the names of its files.',
  takesPatterns: true,
  configure: ({ words }) => ({ message: words.join(' ') }),
  check: ({ message }, { files }) => ({
    report: [message, '', ...files.map((file) => aboutFile(file, message, { text: file }))],
  }),
});
