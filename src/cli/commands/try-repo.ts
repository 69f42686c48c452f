import { Command, Option } from 'clipanion';
import { splitNul } from '../../git/command.ts';
import { Store } from '../../store/store.ts';
import { PrekError } from '../../support/errors.ts';
import { redact } from '../../support/redact.ts';
import { Scratch } from '../../support/scratch.ts';
import { quoteAll } from '../../support/wording.ts';
import { RunCommand } from './run.ts';

export class TryRepoCommand extends RunCommand {
  static override paths = [['try-repo']];
  static override operands = 'REPO [HOOK]...';
  static override usage = Command.Usage({
    description: 'Run the hooks of a repository without adding it to a config',
    examples: [
      [
        'Try a hook that you are writing, uncommitted changes included',
        '$0 try-repo ../my-hooks my-hook --all-files -v',
      ],
    ],
  });

  private rev = Option.String('--rev,--ref', { description: 'The revision to try [default: HEAD]' });

  protected override async perform(): Promise<number> {
    const { terminal } = this;
    const [source, ...include] = this.include;
    if (source === undefined) throw new PrekError('`prek try-repo` needs the path or address of a repository');
    const repo = await this.repository();
    const [{ trialEntry }, { stringify }] = await Promise.all([import('../../store/try-repo.ts'), import('smol-toml')]);
    const scratch = new Scratch();
    try {
      const entry = await trialEntry({
        repo: source,
        rev: this.rev,
        scratch,
        signal: this.interruptible(),
        warn: terminal.warn,
      });
      const named = entry.hooks.filter(({ id }) => include.includes(id));
      const text = stringify({
        repos: [{ ...entry, hooks: named.length > 0 && named.length === include.length ? named : entry.hooks }],
      });
      if (this.format === 'text') terminal.print(`Using generated \`prek.toml\`:\n${redact(text)}\n`);
      const untracked = splitNul(
        await repo.git(['ls-files', '-z', '--others', '--exclude-standard', '--directory', '--no-empty-directory']),
      );
      if (untracked.length > 0 && !['named', 'changed'].includes((await this.fileSource()).kind)) {
        const message = `untracked files are not checked, even with \`--all-files\`: ${quoteAll(untracked.slice(0, 10))}`;
        terminal.warn({ message, hint: '`git add` them, or name them with `--files`.' });
      }
      const store = new Store({ ...this.store().options, throwaway: scratch.path('store') });
      return await this.runHooks({ configFile: scratch.write('prek.toml', text), include, store });
    } finally {
      scratch.remove();
    }
  }
}
