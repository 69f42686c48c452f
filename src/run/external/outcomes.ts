// Makes findings of what a hook's processes have printed.
import { Collector, type Ended } from '../../findings/collector.ts';
import { onlyErrorsFail } from '../../findings/format.ts';
import type { Site } from '../../findings/locate.ts';
import type { ProcessAction } from '../../languages/language.ts';
import type { ProcessOutcome } from '../../process/launcher.ts';
import { OutputBuffer, type Share } from '../../process/output.ts';
import { decodeBytes, encodeText } from '../../support/bytes.ts';
import type { HookResult } from '../events.ts';

export interface BatchOutcome extends Ended, Pick<ProcessOutcome, 'refusal'> {
  /** It printed what the action looks for. */
  isFound?: boolean | undefined;
  /** `--live` has not shown its output yet. */
  isHeldBack?: boolean;
}

export function readOutcomes(
  ended: BatchOutcome[],
  { format = {}, argv }: ProcessAction,
  { root, directory, hasColor, share }: Site & { hasColor: boolean; share: Share },
): Pick<HookResult, 'findings' | 'coverage'> & { outcomes: BatchOutcome[] } {
  const collector = new Collector(format, { root, directory }, hasColor);
  const outcomes = ended.map((outcome) => {
    const { output, exitCode } = collector.add(outcome);
    // What we have written, or read from a file, has yet to be cut to size.
    if (!outcome.isHeldBack) return { ...outcome, exitCode };
    const buffer = new OutputBuffer();
    buffer.add(encodeText(output));
    return { ...outcome, exitCode, output: decodeBytes(share(buffer, exitCode !== 0)) };
  });
  const said = [...argv, ...ended.flatMap(({ report }) => report?.rest ?? [])];
  const coverage = { ...collector.coverage, onlyErrorsFail: onlyErrorsFail(format, said) };
  return { outcomes, findings: collector.findings, coverage };
}
