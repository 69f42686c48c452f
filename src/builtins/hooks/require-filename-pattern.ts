import { posix } from 'node:path';
import { defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';
import { anyOf, configurePatterns, NAME_FLAGS } from '../kit/patterns.ts';

export const requireFilenamePattern = defineBuiltin({
  id: 'require-filename-pattern',
  name: 'require filename patterns',
  description: 'Fails on a file whose base name matches none of the patterns in `args`.',
  flags: NAME_FLAGS,
  takesPatterns: true,
  mayHang: true,
  configure: configurePatterns,
  check(patterns, { files }) {
    const matches = anyOf(patterns);
    const faulty = files.filter((file) => !matches(posix.basename(file)));
    return { report: faulty.map((file) => aboutFile(file, 'filename does not match any required pattern')) };
  },
});
