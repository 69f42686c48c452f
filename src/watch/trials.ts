// A file that changes just before its hook ends was fixed by the hook, or saved by the user. A fixer finds nothing to do
// a second time, so running it again would not tell. It is given a copy of the file as it was, and the copy tells.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Hook } from '../config/hook.ts';
import type { ProcessAction } from '../languages/language.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { Plan, PlannedHook } from '../plan/plan.ts';
import { Launcher } from '../process/launcher.ts';
import { runProcesses } from '../run/external/hook-process.ts';
import type { Job } from '../run/prepare.ts';
import { fsPath } from '../support/bytes.ts';
import { remember } from '../support/collections.ts';
import { statOrNothing, textOrNothing } from '../support/disk.ts';
import type { Scratch } from '../support/scratch.ts';
import type { Project } from '../workspace/workspace.ts';
import { commandOf } from './checking-form.ts';
import type { RoundMessage } from './protocol.ts';

const MAX_KEPT_BYTES = 32 * 2 ** 20;

interface Case extends PlannedHook {
  project: Project;
  job: ProcessAction;
}

interface TrialScope {
  env: NodeJS.ProcessEnv;
  scratch: Scratch;
  signal: AbortSignal;
  send(message: RoundMessage): void;
}

export class Trials {
  private readonly cases = new Map<Hook, Case>();
  private readonly accused: Case[] = [];
  /** The bytes of the hooks' files before any hook ran, by their absolute paths. */
  private readonly originals = new Map<string, string | undefined>();
  private bytesKept = 0;

  constructor(plan: Plan, jobs: Map<Hook, Job>) {
    for (const due of dueHooksOf(plan)) {
      const job = jobs.get(due.hook);
      if (job?.kind !== 'process' || !due.hook.passFilenames) continue;
      const files = due.files.filter((file) => this.originalOf(join(due.project.directory, file)) !== undefined);
      this.cases.set(due.hook, { ...due, files, job });
    }
  }

  /** For a hook that has ended by itself. One that a save cut short is not tried, since that is the work to drop. */
  lookAfter(hook: Hook): void {
    const known = this.cases.get(hook);
    const files = known?.files.filter((file) => {
      const path = join(known.project.directory, file);
      return textOrNothing(path, 'latin1') !== this.originalOf(path);
    });
    if (known && files?.length) this.accused.push({ ...known, files });
  }

  async hold({ env, scratch, signal, send }: TrialScope): Promise<void> {
    const launcher = new Launcher({ scratch, signal, colorColumns: undefined });
    try {
      for (const { project, job, ...planned } of this.accused) {
        const { directory, prefix } = project;
        const folder = scratch.path('trial');
        const copies = planned.files.map((file) => ({
          file,
          path: join(folder, file),
          bytes: this.originalOf(join(directory, file)) ?? '',
        }));
        for (const { path, bytes } of copies) {
          mkdirSync(fsPath(dirname(path)), { recursive: true });
          writeFileSync(fsPath(path), bytes, 'latin1');
        }
        const scope = { directory, env: { ...env, PRE_COMMIT: '1' }, launcher, maxBatches: 1, timeout: undefined };
        await runProcesses({ ...planned, files: copies.map(({ path }) => path) }, job, scope);
        const written = copies.find(({ path, bytes }) => textOrNothing(path, 'latin1') !== bytes);
        if (written) send({ type: 'wrote', command: commandOf(planned.hook), path: prefix + written.file });
      }
    } finally {
      await launcher.close();
    }
  }

  private originalOf(path: string): string | undefined {
    return remember(this.originals, path, () => {
      const stats = statOrNothing(path);
      if (!stats?.isFile() || this.bytesKept + stats.size > MAX_KEPT_BYTES) return undefined;
      this.bytesKept += stats.size;
      return textOrNothing(path, 'latin1');
    });
  }
}
