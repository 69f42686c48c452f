// Holds a hook with `scope: project` back until the hooks that may change its dependencies have run.
import { builtinById } from '../../builtins/catalog.ts';
import type { Hook } from '../../config/hook.ts';
import type { Plan, PlannedHook } from '../../plan/plan.ts';
import { foldersAbove } from '../../support/paths.ts';
import { reachOf } from '../../workspace/graph/graph.ts';
import type { Project } from '../../workspace/workspace.ts';

interface Waiter {
  /** Prefixes of the projects whose fixers may still be due. */
  awaited: string[];
  /** How many folders it depends on. */
  reach: number;
  admit(): void;
}

export class FixerGate {
  /** By the prefix of their project. */
  private readonly dueFixers: Map<string, Set<PlannedHook>>;
  private readonly waiters = new Set<Waiter>();
  private stepsRunning = 0;

  constructor(private readonly plan: Plan) {
    const fixersIn = (groups: PlannedHook[][]) =>
      new Set(groups.flat().filter(({ hook, skipReason }) => !skipReason && mayFix(hook)));
    this.dueFixers = new Map(plan.projects.map(({ project, groups }) => [project.prefix, fixersIn(groups)]));
  }

  async run<T>(project: Project, hooks: PlannedHook[], step: () => Promise<T>): Promise<T> {
    await this.turnOf(project, hooks);
    this.stepsRunning++;
    try {
      return await step();
    } finally {
      this.stepsRunning--;
      for (const hook of hooks) this.dueFixers.get(project.prefix)?.delete(hook);
      this.admitWaiters();
    }
  }

  /** However a project ends, its fixers are no longer due. */
  leave({ prefix }: Project): void {
    this.dueFixers.delete(prefix);
    this.admitWaiters();
  }

  private turnOf({ prefix }: Project, hooks: PlannedHook[]): Promise<void> | undefined {
    const { graph } = this.plan;
    const dependencies = hooks.flatMap(({ needs }) => needs?.dependencies ?? []);
    if (!graph || dependencies.length === 0) return undefined;
    const reached = reachOf(graph, dependencies).map((folder) => folder.prefix);
    const awaited = new Set(reached.flatMap((folder) => [folder, ...foldersAbove(folder)]));
    // The projects above start only when this one has ended.
    for (const folder of [prefix, ...foldersAbove(prefix)]) awaited.delete(folder);
    return new Promise((admit) => {
      this.waiters.add({ awaited: [...awaited], reach: reached.length, admit });
      this.admitWaiters();
    });
  }

  private admitWaiters(): void {
    for (const waiter of this.waiters) {
      const { awaited } = waiter;
      while (awaited.length > 0 && !this.dueFixers.get(awaited.at(-1) as string)?.size) awaited.pop();
      if (awaited.length === 0) this.admit(waiter);
    }
    // By then, every step that can start has done so.
    if (this.waiters.size > 0) setImmediate(() => this.breakCycle());
  }

  /** If nothing runs, projects wait for one another. The one that depends on the least goes first. */
  private breakCycle(): void {
    if (this.stepsRunning > 0 || this.waiters.size === 0) return;
    this.admit([...this.waiters].reduce((least, waiter) => (waiter.reach < least.reach ? waiter : least)));
  }

  private admit(waiter: Waiter): void {
    this.waiters.delete(waiter);
    waiter.admit();
  }
}

function mayFix({ source, readOnly }: Hook): boolean {
  return source.kind === 'builtin' ? Boolean(builtinById(source.id).fixes) : !readOnly;
}
