// Runs the commands of `skip_when` and `only_when`, in the judged tree and under the same watch as hooks.
import { hookRepoOf } from '../../config/hook.ts';
import { programFoldersOf } from '../../languages/kit/installed.ts';
import type { ConditionSite } from '../../plan/conditions.ts';
import { Launcher, type LauncherOptions } from '../../process/launcher.ts';
import { TimeLimit } from '../../process/time-limit.ts';
import { remember } from '../../support/collections.ts';
import { pathBetween } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { quoteSome } from '../../support/wording.ts';
import type { View } from '../../view/view.ts';
import type { Emit } from '../events.ts';
import { timeoutMsOf } from '../timeout.ts';
import { argvOf, isShellFault } from './condition-shell.ts';

interface Options extends Omit<LauncherOptions, 'colorColumns'> {
  timeout?: number | undefined;
  variables?: Record<string, string>;
  emit: Emit;
}

export class ConditionCommands {
  private readonly launcher: Launcher;
  private readonly answers = new Map<string, Promise<boolean>>();

  constructor(
    private readonly view: View,
    private readonly options: Options,
  ) {
    this.launcher = new Launcher({ ...options, colorColumns: undefined });
  }

  /** A command runs once in each project. */
  succeeds = (command: string, site: ConditionSite): Promise<boolean> => {
    const hookRepo = command.includes('{hook_repo}') ? hookRepoAt(site) : undefined;
    const key = JSON.stringify([site.project.prefix, command, site.hook.env, hookRepo]);
    return remember(this.answers, key, () => this.ask(command, site, hookRepo));
  };

  close(): Promise<void> {
    return this.launcher.close();
  }

  private async ask(command: string, { project, hook }: ConditionSite, hookRepo: string | undefined): Promise<boolean> {
    const { view, options, launcher } = this;
    const { directory, prefix } = project;
    await view.complete();
    const own = view.variablesFor({ ...pathBetween([], programFoldersOf(project, view.inWorkTree)), ...hook.env });
    const env = { ...view.repo.env, PRE_COMMIT: '1', PWD: directory, ...options.variables, ...own };
    const ms = timeoutMsOf(hook, options.timeout);
    const limit = ms === undefined ? undefined : new TimeLimit(ms);
    const { result, changed } = await view.changes
      .duringHooks({ prefix, isReadOnly: true }, (onStart) => {
        onStart();
        options.emit({ type: 'condition-started', hook });
        return launcher.run(argvOf(command, { directory, env, hookRepo }), directory, env, limit);
      })
      .finally(() => limit?.lift());

    const refuse = (fault: string, hint: string) => new PrekError(`\`${command}\` ${fault}`, { hint });
    if (changed.length > 0) throw refuse(`changed ${quoteSome(changed)}`, 'A condition may only look.');
    if (limit?.ending) throw refuse('timed out', "It has the hook's `timeout`.");
    if (result.refusal || result.signal || isShellFault(command, result))
      throw refuse(`gave no answer:\n${result.output.trim()}`, 'Install what it needs, or correct it.');
    return result.exitCode === 0;
  }
}

/** A base from another repository means its own scripts, whoever wrote the hook's `entry`. */
function hookRepoAt({ project, hook, key }: ConditionSite): string {
  const written = hook.origin.inherited?.[key] ?? hook.origin;
  return written.clone?.folder ?? hookRepoOf(hook, project.directory);
}
