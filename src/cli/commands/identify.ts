import { Command, Option } from 'clipanion';
import { asJson } from '../../report/json.ts';
import { visible } from '../../support/style.ts';
import { choose, LISTING_FORMATS, PrekCommand } from '../command.ts';

export class IdentifyCommand extends PrekCommand {
  static override paths = [['util', 'identify']];
  static override operands = 'PATH...';
  static override usage = Command.Usage({
    description: 'Show the type tags of files',
    examples: [['See which `types` would match a script', '$0 util identify bin/deploy']],
  });

  private files = Option.Rest();
  private format = Option.String('--output-format', 'text', { description: 'text or json' });

  protected async perform(): Promise<number> {
    const format = choose('--output-format', this.format, LISTING_FORMATS);
    const { identify } = await import('../../files/file.ts');
    const found = this.files.flatMap((path) => {
      const tags = identify(path);
      if (!tags) this.terminal.complain('error', { message: `\`${path}\` does not exist` });
      return tags ? [{ path, tags: [...tags] }] : [];
    });
    this.terminal.print(
      format === 'json'
        ? asJson(found)
        : found.map(({ path, tags }) => `${visible(path)}: ${tags.join(', ')}\n`).join(''),
    );
    return found.length === this.files.length ? 0 : 1;
  }
}
