import { Option } from 'clipanion';
import { SPLITS, type Split } from '../plan/shard.ts';
import { PrekError } from '../support/errors.ts';
import type { FileSource } from '../view/source.ts';
import { VALUE_SEPARATOR } from './arguments.ts';
import { choose } from './command.ts';
import { SelectingCommand } from './selecting.ts';

/** A command that takes selectors and the flags that choose files. */
export abstract class FileSelectingCommand extends SelectingCommand {
  private allFiles = Option.Boolean('-a,--all-files', false, {
    description: 'All tracked files, not just the staged ones',
  });
  private files = Option.Array('--files', [], { description: 'These files; it takes every word up to the next flag' });
  // Clipanion reads no flag with a digit, so it is given the second name.
  private fileList = Option.String('--files0-from,--nul-files-from', {
    description: 'The paths in this file, each ended by a NUL; `-` is standard input',
  });
  private globs = Option.Array('--glob', [], { description: 'Tracked files that match this glob' });
  private directories = Option.Array('-d,--directory', [], { description: 'Tracked files under this folder' });
  private fromRef = Option.String('-s,--from-ref,--source', {
    description: 'Files changed since the history left this ref',
  });
  private toRef = Option.String('-o,--to-ref,--origin', {
    description: 'The other end of `--from-ref` [default: HEAD]',
  });
  private lastCommit = Option.Boolean('--last-commit', false, { description: 'Files changed by the last commit' });
  private changed = Option.Boolean('--changed', false, {
    description: 'Files changed since the branch left its base, uncommitted and untracked ones included',
  });
  protected base = Option.String('--base', {
    description:
      "The base of `--changed` and `--only-new` [env: PREK_BASE, for `--changed`] [default: from CI, or the remote's default branch]",
  });

  private splitBy = Option.String('--split', 'project', {
    description: 'What is dealt out to CI jobs: project, hook or file',
  });

  /** Standard input can be read only once. */
  private listed: Promise<string[]> | undefined;

  protected split(): Split {
    return choose('--split', this.splitBy, SPLITS);
  }

  /** With `hasOtherUse`, the base may be for something else than choosing files. */
  protected async fileSource(hasOtherUse = false): Promise<FileSource> {
    const { globs, directories, fileList } = this;
    const files = this.files.flatMap((joined) => joined.split(VALUE_SEPARATOR));
    if (this.toRef !== undefined && this.fromRef === undefined) throw new PrekError('`--to-ref` needs `--from-ref`');
    if (this.base !== undefined && !this.changed && !hasOtherUse) throw new PrekError('`--base` needs `--changed`');
    if (this.base === '') throw new PrekError('`--base` cannot be empty');
    const counts = {
      '--files0-from': Number(fileList !== undefined),
      '--files': files.length,
      '--glob': globs.length,
      '--directory': directories.length,
    };
    const named = Object.entries(counts).find(([, count]) => count > 0)?.[0] ?? false;
    const choices: [flag: string | false, source: FileSource][] = [
      [this.allFiles && '--all-files', { kind: 'all' }],
      [named, { kind: 'named', files, globs, directories }],
      [
        this.fromRef !== undefined && '--from-ref',
        { kind: 'range', from: this.fromRef ?? '', to: this.toRef ?? 'HEAD' },
      ],
      [this.lastCommit && '--last-commit', { kind: 'range', from: 'HEAD~1', to: 'HEAD' }],
      [this.changed && '--changed', { kind: 'changed', base: this.base }],
    ];
    const [first, second] = choices.filter(([flag]) => flag);
    if (first && second) throw new PrekError(`\`${first[0]}\` cannot be used with \`${second[0]}\``);
    if (this.fromRef === '' || this.toRef === '') throw new PrekError('`--from-ref` and `--to-ref` cannot be empty');
    if (fileList === undefined) return first?.[1] ?? { kind: 'staged' };
    this.listed ??= import('./file-list.ts').then(({ readFileList }) => readFileList(fileList));
    return { kind: 'named', files: [...files, ...(await this.listed)], globs, directories };
  }
}
