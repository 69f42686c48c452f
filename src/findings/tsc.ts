// What tsc's errors tell of its run, whichever hook has started it.

import type { Reported } from './finding.ts';
import type { Format } from './format.ts';

/**
 * The errors that come from checking types. After any other, as of syntax or in a config, tsc checks no types at all.
 * Those below 2000 are mostly of syntax, but for the ones about modules and `await`.
 */
const OF_TYPES =
  /^TS(2(?!318|657|688|754|809|819)\d{3}|[479]\d{3}|61(33|38|9[2689])|6205|180(4[6-9]|50)|1(192|20[235]|259|26[19]|272|28[2-9]|29[0-5]|308|34[35]|36[12]|37[158]|44[48]|47[09]|48[45]|54[13]))$/;

export const TSC_ENDINGS: Pick<Format, 'exitCodes' | 'stopsAt'> = {
  // They differ only in whether it wrote a file.
  exitCodes: [1, 2],
  stopsAt: ({ rule = '' }) => !OF_TYPES.test(rule),
};

export function areOfTsc(findings: Reported[]): boolean {
  return findings.length > 0 && findings.every(({ rule = '' }) => /^TS\d+$/.test(rule));
}
