import { resolve } from 'node:path';
import { Command, Option } from 'clipanion';
import { PrekError, type Warn } from '../../support/errors.ts';
import type { Project } from '../../workspace/workspace.ts';
import { PrekCommand, wholeNumber } from '../command.ts';

const DEFAULT_JOBS = 8;

export class UpdateCommand extends PrekCommand {
  static override paths = [['update'], ['auto-update'], ['autoupdate']];
  static override usage = Command.Usage({
    description: "Move each repository's `rev` to its newest release",
    examples: [
      ['Take only releases that are a week old', '$0 auto-update --cooldown-days 7'],
      ['Move pinned npm and Python packages too', '$0 auto-update --dependencies'],
    ],
  });

  private dependencies = Option.Boolean('--dependencies', false, {
    description: 'Also move exact pins in `additional_dependencies`',
  });
  private bleedingEdge = Option.Boolean('--bleeding-edge', false, {
    description: 'Take the tip of the default branch instead',
  });
  private freeze = Option.Boolean('--freeze', {
    description: 'Write commit ids, with the tag in a comment; `--no-freeze` thaws them',
  });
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
    description: `Repositories or packages to fetch at once [default: ${DEFAULT_JOBS}]`,
  });

  protected async perform(): Promise<number> {
    const { terminal, bleedingEdge, freeze, includeTags, excludeTags, onlyRepos, exceptRepos } = this;
    if (bleedingEdge && this.cooldownDays !== undefined)
      throw new PrekError('`--bleeding-edge` cannot be used with `--cooldown-days`');
    const options = {
      dependencies: this.dependencies,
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

    const [{ updateRevisions }, { rootCooldownWarning }, report] = await Promise.all([
      import('../../update/update.ts'),
      import('../../update/root-cooldown.ts'),
      import('../../report/update.ts'),
    ]);
    const projects = await this.projects();
    const withStore = { ...options, ...this.store().options };
    const revs = await updateRevisions(projects, withStore, terminal.warn);
    report.reportUpdates(revs, options.dryRun, terminal);
    const pins = options.dependencies
      ? await (await import('../../update/dependencies/update.ts')).updateDependencies(projects, withStore)
      : [];
    report.reportPinUpdates(pins, options.dryRun, terminal);
    const taken = [...revs, ...pins.map(({ decision }) => decision)].flatMap((outcome) => outcome?.taken ?? []);
    const warning = rootCooldownWarning(projects, taken, options);
    if (warning) terminal.warn(warning);
    report.reportNoUpdates(revs, pins, terminal);
    const hasUpdates = revs.some(report.isUpdate) || pins.some(report.isPinUpdate);
    return [...revs, ...pins].some(({ error }) => error) || ((this.exitCode || this.check) && hasUpdates) ? 1 : 0;
  }

  /** A config that is named needs no repository around it. */
  private async projects(): Promise<Project[]> {
    // This command is the cure for a moving revision, so it need not warn of one.
    const warn: Warn = (warning) => warning.kind === 'mutable-rev' || this.terminal.warn(warning);
    if (this.configFile === undefined) return (await this.workspace({}, warn)).projects;
    const { ConfigLoader } = await import('../../workspace/config-loader.ts');
    const site = { path: '.', prefix: '', directory: process.cwd(), configFile: resolve(this.configFile) };
    return [{ ...site, config: await new ConfigLoader(this.loaderOptions()).load(site, warn) }];
  }
}

function splitPair(text: string): [string, string] {
  const [, repo, glob] = /^(.+)=(.+)$/s.exec(text) ?? [];
  if (repo && glob) return [repo, glob];
  throw new PrekError(`\`${text}\` is not of the form REPO=GLOB`);
}
