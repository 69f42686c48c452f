import { STDOUT } from '../report/output.ts';
import type { Terminal } from '../report/terminal.ts';
import type { RunOptions } from '../run/run.ts';
import { isSwitchedOn } from '../support/environment.ts';

/** The options of a run that come from the terminal and the environment rather than from flags. */
export function ambientRunOptions({
  style,
  options,
}: Terminal): Pick<RunOptions, 'verbose' | 'colorColumns' | 'allowMissingConfig' | 'noStash' | 'noCache'> {
  return {
    verbose: options.verbose > 0,
    colorColumns: style.enabled ? STDOUT.terminal?.columns || 80 : undefined,
    allowMissingConfig: isSwitchedOn('PREK_ALLOW_NO_CONFIG', 'PRE_COMMIT_ALLOW_NO_CONFIG'),
    noCache: isSwitchedOn('PREK_NO_CACHE'),
    noStash: isSwitchedOn('PREK_NO_STASH'),
  };
}
