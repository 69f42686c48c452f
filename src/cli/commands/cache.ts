import { Command, Option } from 'clipanion';
import { describeRemovals, humanSize } from '../../report/store.ts';
import { storeHome } from '../../store/home.ts';
import { choose, PrekCommand } from '../command.ts';

export const SIZE_FORMATS = ['auto', 'human', 'machine'];

export class CacheDirCommand extends PrekCommand {
  static override paths = [['cache', 'dir']];
  static override usage = Command.Usage({
    description: 'Show where the cache is',
    examples: [['Find the folder to keep between CI jobs', '$0 cache dir']],
  });

  protected async perform(): Promise<number> {
    this.terminal.print(`${storeHome()}\n`);
    return 0;
  }
}

export class CacheSizeCommand extends PrekCommand {
  static override paths = [['cache', 'size']];
  static override usage = Command.Usage({
    description: 'Show how much prek-ts has stored',
    examples: [['In KiB, MiB or GiB', '$0 cache size --human']],
  });

  private format = Option.String('--output-format', 'auto', {
    description: 'human, machine (bytes), or auto: human on a terminal',
  });
  private human = Option.Boolean('-H,--human,--human-readable', false, {
    description: 'The same as `--output-format human`',
  });

  protected async perform(): Promise<number> {
    const format = this.human ? 'human' : choose('--output-format', this.format, SIZE_FORMATS);
    const { bytes } = (await import('../../store/sweep.ts')).measure(this.store().root);
    this.terminal.print(
      `${format === 'human' || (format === 'auto' && process.stdout.isTTY) ? humanSize(bytes) : bytes}\n`,
    );
    return 0;
  }
}

export class CacheGcCommand extends PrekCommand {
  static override paths = [['cache', 'gc'], ['gc']];
  static override usage = Command.Usage({
    description: 'Remove what no config needs any more',
    examples: [['See what would go', '$0 cache gc --dry-run -v']],
  });

  private dryRun = Option.Boolean('--dry-run', false, { description: 'Only say what would be removed' });

  protected async perform(): Promise<number> {
    const { terminal, dryRun } = this;
    const removals = await (await import('../../workspace/collect-garbage.ts')).collectGarbage(
      this.store(),
      dryRun,
      terminal.warn,
    );
    terminal.print(describeRemovals(removals, dryRun, terminal.options.verbose > 0));
    return 0;
  }
}

export class CacheCleanCommand extends PrekCommand {
  static override paths = [['cache', 'clean'], ['clean']];
  static override usage = Command.Usage({
    description: 'Remove everything that prek-ts has stored',
    examples: [['Start afresh', '$0 cache clean']],
  });

  protected async perform(): Promise<number> {
    const onWait = (pid: number): void =>
      this.terminal.note(`Waiting for a prek run that uses the store (process ${pid})\n`);
    const { files, bytes } = await (await import('../../store/sweep.ts')).clean(this.store(), onWait);
    this.terminal.note(files > 0 ? `Removed ${files} files (${humanSize(bytes)})\n` : 'Nothing to clean\n');
    return 0;
  }
}
