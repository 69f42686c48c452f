// tsc has no report but its text.
import type { Format } from '../../findings/format.ts';
import { patternForm } from '../../findings/text.ts';
import { TSC_ENDINGS } from '../../findings/tsc.ts';

const SAID = String.raw`(?<severity>error|warning) (?<rule>TS\d+): (?<message>.*(?:\n +\S.*)*)`;
/** The code, its underline, and the places that are related to it. */
const FRAME = String.raw`(?:\n(?:[ \d.].*)?$)*`;

const tsc: Format = {
  forms: [
    patternForm(new RegExp(String.raw`(?<file>\S.*?)\((?<line>\d+),(?<column>\d+)\): ${SAID}`)),
    patternForm(new RegExp(String.raw`(?<file>\S.*?):(?<line>\d+):(?<column>\d+) - ${SAID}${FRAME}`)),
  ],
  noise: /^(Found \d+ errors?|Errors +Files$| +\d+ {2}\S.*:\d+$)/,
  ...TSC_ENDINGS,
};

export const TYPESCRIPT_FORMATS = { tsc, 'vue-tsc': tsc };
