import { posix } from 'node:path';
import { defineBuiltin } from '../builtin.ts';
import { configurePatterns, matchesAny, NAME_FLAGS } from '../kit/patterns.ts';

export const requireFilenamePattern = defineBuiltin({
  id: 'require-filename-pattern',
  name: 'require filename patterns',
  description: 'Fails if any selected filename does not match a regular expression.',
  flags: NAME_FLAGS,
  takesPatterns: true,
  mayHang: true,
  configure: configurePatterns,
  survey: (patterns, { files }) => ({
    report: files
      .filter((file) => !matchesAny(patterns, posix.basename(file)))
      .map((file) => `${file}: filename does not match any required pattern`),
  }),
});
