import { defineBuiltin } from '../builtin.ts';

const DEVICE_NAME = String.raw`(^|/)(con|prn|aux|nul|(com|lpt)[\d\xb9\xb2\xb3])([./]|$)`;
const RESERVED_CHARACTER = String.raw`[\x00-\x1f"*:<>?\\|]`;
const BAD_ENDING = String.raw`[.\s]$|/[^/]*[.\s]/`;

export const checkIllegalWindowsNames = defineBuiltin({
  id: 'check-illegal-windows-names',
  name: 'check illegal windows names',
  description: 'Checks for filenames which cannot be created on Windows.',
  defaults: { files: `(?i)${DEVICE_NAME}|${RESERVED_CHARACTER}|${BAD_ENDING}` },
  forbidsItsFiles: true,
  survey: (_, { files }) => ({ report: files.map((file) => `${file}: Illegal Windows filename`) }),
});
