import { defineBuiltin } from '../builtin.ts';
import { bytesOf } from '../kit/content.ts';
import { ArgumentError, CHECK_FLAG } from '../kit/flags.ts';
import { isBlank, trimEnd } from '../kit/lines.ts';
import { NO_FILES } from '../kit/no-files.ts';
import { asciiLower, compareCodePoints } from '../kit/order.ts';

export const fileContentsSorter = defineBuiltin({
  id: 'file-contents-sorter',
  name: 'file contents sorter',
  description: 'Puts lines in order and drops blank ones, in the files that `files` selects.',
  defaults: { files: '^$' },
  flags: {
    'ignore-case': { help: 'Sort without regard to case' },
    unique: { help: 'Drop repeated lines' },
    ...CHECK_FLAG,
  },
  fixes: true,

  configure({ has }) {
    if (has('ignore-case') && has('unique')) throw new ArgumentError('`--unique` cannot be used with `--ignore-case`');
    return { ignoreCase: has('ignore-case'), unique: has('unique') };
  },

  check: (_, { files }) => (files.length === 0 ? NO_FILES : {}),

  inspector:
    ({ ignoreCase, unique }) =>
    (path, content) => {
      const text = content.whole().toString('latin1');
      const lines = text.split('\n').flatMap((line) => (isBlank(line) ? [] : trimEnd(line, '\r')));
      const sorted = (unique ? [...new Set(lines)] : lines)
        .map((line) => ({ line, key: ignoreCase ? asciiLower(line) : line }))
        .sort((a, b) => compareCodePoints(a.key, b.key))
        .map(({ line }) => `${line}\n`)
        .join('');
      return sorted === text ? undefined : { message: `Sorting ${path}`, rewrite: [bytesOf(sorted)] };
    },
});
