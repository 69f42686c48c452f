import type { Hiding, ReportFormat } from '../report/layout.ts';
import { Outcome } from '../report/outcome.ts';
import { STDOUT } from '../report/output.ts';
import type { Terminal } from '../report/terminal.ts';
import type { Emit } from '../run/events.ts';
import type { RunOptions } from '../run/run.ts';
import { isSwitchedOn } from '../support/environment.ts';
import type { RunRequest } from './summary/flags.ts';

/** The options of a run that come from the terminal and the environment rather than from flags. */
export function ambientRunOptions({
  style,
  options,
}: Terminal): Pick<RunOptions, 'verbose' | 'colorColumns' | 'allowMissingConfig' | 'noStash' | 'noCache' | 'live'> {
  return {
    verbose: options.verbose > 0,
    colorColumns: style.enabled ? STDOUT.terminal?.columns || 80 : undefined,
    allowMissingConfig: isSwitchedOn('PREK_ALLOW_NO_CONFIG', 'PRE_COMMIT_ALLOW_NO_CONFIG'),
    noCache: isSwitchedOn('PREK_NO_CACHE'),
    live: isSwitchedOn('PREK_LIVE'),
    noStash: isSwitchedOn('PREK_NO_STASH'),
  };
}

/** Has the terminal show hooks' output as it comes, and says whether it will: `-q` waits to see which of them fail. */
export async function showLive(terminal: Terminal, format: ReportFormat): Promise<boolean> {
  if (terminal.options.quiet > 0) return false;
  terminal.live = new (await import('../report/live.ts')).LiveOutput(terminal, format);
  return true;
}

/** Runs the hooks, and sums up their failures if there are several projects. Returns whether every hook passed. */
export async function runWithSummary(
  request: RunRequest,
  { terminal, hiddenIn }: { terminal: Terminal; hiddenIn: Hiding },
  emit: Emit,
): Promise<boolean> {
  const { run } = await import('../run/run.ts');
  await terminal.offerLinks(request.repo.root);
  const outcome = new Outcome(hiddenIn);
  const passed = await run(request.repo, request.options, (event) => {
    outcome.handle(event);
    emit(event);
  });
  if (outcome.needsSummary && !request.options.signal.aborted) {
    const [{ summarize }, { formatSummary }] = await Promise.all([
      import('./summary/summarize.ts'),
      import('../report/summary.ts'),
    ]);
    const summary = await summarize(outcome, request);
    const verbose = terminal.options.verbose > 0;
    terminal.conclude(
      formatSummary(summary, { style: terminal.errorStyle, columns: terminal.columns('stderr'), verbose }),
    );
  }
  return passed;
}
