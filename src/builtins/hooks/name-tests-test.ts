import { posix } from 'node:path';
import { defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';
import { ArgumentError } from '../kit/flags.ts';

const CONVENTIONS = { pytest: '.*_test\\.py', 'pytest-test-first': 'test_.*\\.py', django: 'test.*\\.py' };

export const nameTestsTest = defineBuiltin({
  id: 'name-tests-test',
  name: 'python tests naming',
  description: 'Fails on a Python file under `tests/` whose name breaks the chosen convention.',
  defaults: { files: '(^|/)tests/.+\\.py$' },
  flags: {
    pytest: { help: 'Names end in `_test.py` (the default)' },
    'pytest-test-first': { help: 'Names start with `test_`' },
    django: { alias: 'unittest', help: 'Names start with `test`' },
  },

  configure({ has }) {
    const chosen = Object.entries(CONVENTIONS).filter(([flag]) => has(flag));
    if (chosen.length > 1) throw new ArgumentError('only one naming convention can be chosen');
    return chosen[0]?.[1] ?? CONVENTIONS.pytest;
  },

  check(pattern, { files }) {
    const allowed = new RegExp(`^(?:${pattern}|__init__\\.py|conftest\\.py)$`);
    const misnamed = files.filter((file) => !allowed.test(posix.basename(file)));
    const message = `does not match pattern "${pattern}"`;
    return { report: misnamed.map((file) => aboutFile(file, message, { text: `${file} ${message}` })) };
  },
});
