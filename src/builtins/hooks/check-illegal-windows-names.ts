import { defineBuiltin } from '../builtin.ts';
import { aboutFile } from '../kit/faults.ts';
import { NO_FILES } from '../kit/no-files.ts';

const DEVICE_NAME = String.raw`(^|/)(con|prn|aux|nul|(com|lpt)[\d\xb9\xb2\xb3])([./]|$)`;
const RESERVED_CHARACTER = String.raw`[\x00-\x1f"*:<>?\\|]`;
const BAD_ENDING = String.raw`[.\s]$|/[^/]*[.\s]/`;

export const checkIllegalWindowsNames = defineBuiltin({
  id: 'check-illegal-windows-names',
  name: 'check illegal windows names',
  description: 'Fails on a path that Windows refuses, such as `aux.c` or `a:b`.',
  defaults: { files: `(?i)${DEVICE_NAME}|${RESERVED_CHARACTER}|${BAD_ENDING}` },
  forbidsItsFiles: true,
  check: (_, { files }) =>
    files.length === 0
      ? { ...NO_FILES, exitCode: 1 }
      : { report: files.map((file) => aboutFile(file, 'Illegal Windows filename')) },
});
