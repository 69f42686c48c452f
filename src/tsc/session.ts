import type { Hook } from '../config/hook.ts';
import type { Repository } from '../git/repository.ts';
import type { RunStep, StepOutcome } from '../languages/language.ts';
import type { Invocation } from './args.ts';
import type { Build } from './build.ts';
import type { NestedRuns } from './nested.ts';
import type { Project, Projects } from './projects.ts';

/** One hook in one folder. */
export interface Member extends Invocation {
  hook: Hook;
  directory: string;
  program: string;
}

/** The hooks of a run that `each` has made of one entry, and that use one compiler. */
export interface Team {
  /** Of TypeScript. */
  version: string;
  /** The tool's id and that version. One version may take another's state for a pass. */
  compiler: string;
  members: Member[];
  lastBuild?: Build;
}

export interface Work {
  /** The projects that the hook answers for. */
  own: Project[];
  /** Those of them whose output nothing needs. */
  checked: Project[];
  /** The others, and all that any of them needs, in the order of a build. */
  built: Project[];
}

/** A member's turn. */
export interface Session extends Member {
  repo: Repository;
  projects: Projects;
  team: Team;
  nested: NestedRuns;
  /** A folder that lasts from one run in this work tree to the next. */
  state: string;
  run: RunStep;
  signal: AbortSignal | undefined;
  workOf(member: Member): Work;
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
    isCutShort: verdicts.some(({ isCutShort }) => isCutShort),
    read: [...new Set(verdicts.flatMap(({ read }) => read))],
  };
}
