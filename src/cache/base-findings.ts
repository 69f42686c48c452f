// What a hook has found in a base, by all that this rests on.
import type { Trace } from '../findings/compare.ts';
import type { Coverage } from '../findings/finding.ts';
import type { ResultFiles } from '../store/results.ts';

export interface BaseFindings extends Pick<Coverage, 'remarks' | 'exitCodes'> {
  findings: Trace[];
}

const START = 'base-';
/** Each commit makes a new base, and they must not crowd out the passes. */
const MAX_KEPT = 256;

export function rememberedFindings(files: ResultFiles, key: string): BaseFindings | undefined {
  const data = files.read(START + key);
  if (data) files.markUsed(START + key);
  return data && JSON.parse(data.toString());
}

export function rememberFindings(files: ResultFiles, key: string, found: BaseFindings): void {
  files.write(START + key, Buffer.from(JSON.stringify(found)));
  files.keepLatest(START, MAX_KEPT);
}
