import type { Repository } from '../git/repository.ts';
import type { RunStep, StepOutcome } from '../languages/language.ts';
import type { NestedRuns } from './nested.ts';
import type { Projects } from './projects.ts';

/** One hook's run of tsc, or of a program that wraps it. */
export interface Session {
  toolId: string;
  program: string;
  /** The compiler options among the hook's `args`. */
  flags: string[];
  directory: string;
  repo: Repository;
  projects: Projects;
  nested: NestedRuns;
  /** A folder that lasts from one run in this work tree to the next. */
  state: string;
  run: RunStep;
  signal: AbortSignal | undefined;
}

export interface Verdict extends StepOutcome {
  /** The files that tsc took in. */
  read: string[];
}

/** Two projects that share a file report the same errors for it. */
export function combined(verdicts: Verdict[]): Verdict {
  return {
    exitCode: verdicts.find(({ exitCode }) => exitCode !== 0)?.exitCode ?? 0,
    output: [...new Set(verdicts.map(({ output }) => output))].join(''),
    read: [...new Set(verdicts.flatMap(({ read }) => read))],
  };
}
