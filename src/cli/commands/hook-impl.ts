import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Option } from 'clipanion';
import { HOOK_TYPES } from '../../config/names.ts';
import { TextReporter } from '../../report/text.ts';
import { occasionsOf, READS_INPUT } from '../../run/git-event.ts';
import { stageVariables } from '../../run/variables.ts';
import { choose } from '../command.ts';
import { ambientRunOptions } from '../running.ts';
import { SelectingCommand } from '../selecting.ts';

/** What the shims call. Its flags are those of prek 0.5.3's shims, which must keep working. */
export class HookImplCommand extends SelectingCommand {
  static override paths = [['hook-impl']];
  static override takesTrailing = true;

  private hookType = Option.String('--hook-type', '');
  private hookDir = Option.String('--hook-dir');
  private skipOnMissingConfig = Option.Boolean('--skip-on-missing-config', false);
  scriptVersion = Option.String('--script-version');

  protected override locksWorkTree(): boolean {
    return true;
  }

  protected override preload() {
    return import('../../run/run.ts');
  }

  protected async perform(): Promise<number> {
    const { terminal, trailing: args, startedIn } = this;
    const stage = choose('--hook-type', this.hookType, HOOK_TYPES);
    const { run } = await this.preload();
    const input = READS_INPUT.includes(stage)
      ? await (await import('node:stream/consumers')).buffer(process.stdin)
      : undefined;
    const legacy = this.hookDir && resolve(startedIn, this.hookDir, `${stage}.legacy`);
    let passed = true;
    const isChained = legacy && existsSync(legacy);
    if (isChained) {
      passed = await (await import('../../git/shims/legacy.ts')).runLegacyHook({
        path: legacy,
        args,
        input,
        cwd: startedIn,
      });
    }

    const repo = await this.repository();
    // The chained hook may have changed anything.
    if (isChained) repo.forget();
    const ambient = ambientRunOptions(terminal);
    const allowMissingConfig = this.skipOnMissingConfig || ambient.allowMissingConfig;
    const common = {
      ...this.workspaceOptions(),
      ...ambient,
      allowMissingConfig,
      stage,
      firedByGit: true,
      store: this.store(),
      signal: this.interruptible(),
    };
    for (const { source, facts, title } of await occasionsOf(repo, stage, args, input?.toString() ?? '')) {
      if (title) terminal.print(`${terminal.style.bold(title)}\n`);
      const options = { ...common, source, variables: stageVariables(facts) };
      if (!(await run(repo, options, new TextReporter(terminal, []).handle))) passed = false;
    }
    return passed ? 0 : 1;
  }
}
