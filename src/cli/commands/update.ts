import { Command, Option } from 'clipanion';
import { PrekError } from '../../support/errors.ts';
import { PrekCommand, wholeNumber } from '../command.ts';

const DEFAULT_JOBS = 8;

export class UpdateCommand extends PrekCommand {
  static override paths = [['update'], ['auto-update'], ['autoupdate']];
  static override usage = Command.Usage({
    description: "Move each repository's `rev` to its newest release",
    examples: [['Take only releases that are a week old', '$0 auto-update --cooldown-days 7']],
  });

  private bleedingEdge = Option.Boolean('--bleeding-edge', false, {
    description: 'Take the tip of the default branch instead',
  });
  private freeze = Option.Boolean('--freeze', { description: 'Write commit ids, with the tag in a comment' });
  private cooldownDays = Option.String('--cooldown-days', {
    description: 'Pass over releases younger than this, 0 to 255',
  });
  private includeTags = Option.Array('--include-tag', [], { description: 'Only tags that match this glob' });
  private excludeTags = Option.Array('--exclude-tag', [], { description: 'No tags that match this glob' });
  private repoIncludeTags = Option.Array('--repo-include-tag', [], {
    description: '`--include-tag` for one repository, as REPO=GLOB',
  });
  private repoExcludeTags = Option.Array('--repo-exclude-tag', [], {
    description: '`--exclude-tag` for one repository, as REPO=GLOB',
  });
  private onlyRepos = Option.Array('--repo', [], { description: 'Only this repository' });
  private exceptRepos = Option.Array('--exclude-repo', [], { description: 'Not this repository' });
  private dryRun = Option.Boolean('--dry-run', false, { description: 'Write nothing' });
  private exitCode = Option.Boolean('--exit-code', false, { description: 'Exit 1 if there are updates' });
  private check = Option.Boolean('--check', false, { description: 'The same as `--dry-run --exit-code`' });
  private jobs = Option.String('-j,--jobs', '0', {
    description: `Repositories to fetch at once [default: ${DEFAULT_JOBS}]`,
  });

  protected async perform(): Promise<number> {
    const { terminal, bleedingEdge, freeze, includeTags, excludeTags, onlyRepos, exceptRepos } = this;
    if (bleedingEdge && this.cooldownDays !== undefined)
      throw new PrekError('`--bleeding-edge` cannot be used with `--cooldown-days`');
    const options = {
      bleedingEdge,
      freeze,
      includeTags,
      excludeTags,
      onlyRepos,
      exceptRepos,
      cooldownDays:
        this.cooldownDays === undefined ? undefined : wholeNumber('--cooldown-days', this.cooldownDays, 0, 255),
      repoIncludeTags: this.repoIncludeTags.map(splitPair),
      repoExcludeTags: this.repoExcludeTags.map(splitPair),
      jobs: wholeNumber('--jobs', this.jobs, 0) || DEFAULT_JOBS,
      dryRun: this.dryRun || this.check,
    };
    const { checkGlobOption } = await import('../../files/glob.ts');
    checkGlobOption([
      ...includeTags,
      ...excludeTags,
      ...[...options.repoIncludeTags, ...options.repoExcludeTags].map(([, glob]) => glob),
    ]);

    const [{ updateRevisions }, { isUpdate, reportUpdates }] = await Promise.all([
      import('../../update/update.ts'),
      import('../../report/update.ts'),
    ]);
    // This command is the cure for a moving revision, so it need not warn of one.
    const { projects } = await this.workspace(
      {},
      (warning) => warning.message.includes('mutable reference') || terminal.warn(warning),
    );
    const outcomes = await updateRevisions(projects, { ...options, ...this.store().options }, terminal.warn);
    reportUpdates(outcomes, options.dryRun, terminal);
    return outcomes.some((outcome) => outcome.error || ((this.exitCode || this.check) && isUpdate(outcome))) ? 1 : 0;
  }
}

function splitPair(text: string): [string, string] {
  const [, repo, glob] = /^(.+)=(.+)$/s.exec(text) ?? [];
  if (repo && glob) return [repo, glob];
  throw new PrekError(`\`${text}\` is not of the form REPO=GLOB`);
}
