// tsc has no report but its text.
import type { Format } from '../../findings/format.ts';
import { patternForm } from '../../findings/text.ts';

const SAID = String.raw`(?<severity>error|warning) (?<rule>TS\d+): (?<message>.*(?:\n +\S.*)*)`;
/** The code, its underline, and the places that are related to it. */
const FRAME = String.raw`(?:\n(?:[ \d.].*)?$)*`;

/**
 * The errors that come from checking types. After any other, as of syntax or in a config, tsc checks no types at all.
 * Those below 2000 are mostly of syntax, but for the ones about modules and `await`.
 */
const OF_TYPES =
  /^TS(2(?!318|657|688|754|809|819)\d{3}|[479]\d{3}|61(33|38|9[2689])|6205|180(4[6-9]|50)|1(192|20[235]|259|26[19]|272|28[2-9]|29[0-5]|308|34[35]|36[12]|37[158]|44[48]|47[09]|48[45]|54[13]))$/;

const tsc: Format = {
  forms: [
    patternForm(new RegExp(String.raw`(?<file>\S.*?)\((?<line>\d+),(?<column>\d+)\): ${SAID}`)),
    patternForm(new RegExp(String.raw`(?<file>\S.*?):(?<line>\d+):(?<column>\d+) - ${SAID}${FRAME}`)),
  ],
  noise: /^(Found \d+ errors?|Errors +Files$| +\d+ {2}\S.*:\d+$)/,
  exitCodes: [1, 2],
  unresolvedRule: 'TS2307',
  stopsAt: ({ rule = '' }) => !OF_TYPES.test(rule),
};

export const TYPESCRIPT_FORMATS = { tsc, 'vue-tsc': tsc };
