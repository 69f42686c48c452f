import { Option } from 'clipanion';
import { currentStageName, LEGACY_STAGES, STAGES, type Stage } from '../config/names.ts';
import { currentFolder } from '../support/paths.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { WorkspaceOptions } from '../workspace/workspace.ts';
import { choose, PrekCommand } from './command.ts';

/** A command that takes hook and project selectors. */
export abstract class SelectingCommand extends PrekCommand {
  static override operands = '[HOOK | PROJECT/ | PROJECT:HOOK]...';

  include = Option.Rest();
  skip = Option.Array('--skip', [], { description: 'Skip this hook or project [env: PREK_SKIP, SKIP]' });
  private anyGroup = Option.Array('--group', [], { description: 'Only hooks in one of these groups' });
  private everyGroup = Option.Array('--require-group', [], { description: 'Only hooks in all of these groups' });
  private noGroup = Option.Array('--no-group', [], { description: 'No hooks in this group' });
  private stageName = Option.String('--stage,--hook-stage', { description: 'Only hooks of this stage' });

  protected workspaceOptions(): WorkspaceOptions {
    const { configFile, noLocal, include, skip, anyGroup, everyGroup, noGroup } = this;
    return { cwd: currentFolder(), configFile, noLocal, include, skip, anyGroup, everyGroup, noGroup };
  }

  /** With no `--stage`, those of every stage. */
  protected async hooksByFlags(): Promise<SelectedHook[]> {
    const stage = this.stage();
    return (await this.selectedHooks(this.workspaceOptions())).filter(
      ({ hook }) => !stage || hook.stages.includes(stage),
    );
  }

  protected stage(): Stage | undefined {
    const { stageName } = this;
    if (stageName === undefined) return undefined;
    return Object.hasOwn(LEGACY_STAGES, stageName)
      ? currentStageName(stageName as Stage)
      : choose('--stage', stageName, STAGES);
  }
}
