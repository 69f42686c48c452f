// Hooks with `interactive`, which have the user's terminal to themselves.
import type { ProcessAction } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { openUserTerminal } from '../../process/user-terminal.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { type GroupResult, type HookResult, hasChanges } from '../events.ts';
import { idleResult } from '../steps.ts';
import type { ProcessScope } from './batch.ts';
import { runProcesses } from './hook-process.ts';

export async function runAtTerminal(
  planned: PlannedHook,
  job: ProcessAction,
  scope: ProcessScope,
): Promise<HookResult> {
  const terminal = openUserTerminal();
  if (!terminal) {
    const output = `This hook is \`interactive\`, and there is no terminal here.
Use one, or leave the hook out with SKIP=${quoteWord(planned.hook.id)}, or with a \`skip_when\` whose \`env\` is \`CI\`.\n`;
    return { ...idleResult(planned), status: 'failed', exitCode: 1, output };
  }
  return runProcesses(planned, job, { ...scope, streams: terminal }).finally(terminal.close);
}

/** Lets the steps of all projects run side by side, but one with an interactive hook only by itself. */
export class TerminalTurns {
  private readonly unfinished = new Set<Promise<unknown>>();
  private lastAlone: Promise<unknown> | undefined;
  private hasFixes = false;

  /** With `isFixingRound`, any fix means that the run fails or that there is a second try. */
  constructor(private readonly isFixingRound: boolean) {}

  run(step: PlannedHook[][], task: (step: PlannedHook[][]) => Promise<GroupResult[]>): Promise<GroupResult[]> {
    const isAlone = step.flat().some(needsTerminal);
    const turn = Promise.allSettled(isAlone ? this.unfinished : [this.lastAlone]).then(async () => {
      const groups = await task(this.isFixingRound && this.hasFixes ? step.map((group) => group.map(putOff)) : step);
      this.hasFixes ||= groups.some(hasChanges);
      return groups;
    });
    this.unfinished.add(turn);
    if (isAlone) this.lastAlone = turn;
    return turn.finally(() => this.unfinished.delete(turn));
  }
}

function needsTerminal({ hook, skipReason }: PlannedHook): boolean {
  return hook.interactive && !skipReason;
}

/** An answer given now would not count. */
function putOff(planned: PlannedHook): PlannedHook {
  return needsTerminal(planned)
    ? { ...planned, skipReason: 'condition', reason: 'it asks only once the fixes are staged' }
    : planned;
}
