import { Command, Option } from 'clipanion';
import { asJson } from '../../report/json.ts';
import { builtinsAsText } from '../../report/listing.ts';
import { choose, LISTING_FORMATS, PrekCommand } from '../command.ts';

export class ListBuiltinsCommand extends PrekCommand {
  static override paths = [['util', 'list-builtins']];
  static override usage = Command.Usage({
    description: 'List the hooks of `repo: builtin`',
    examples: [['Show them with their flags', '$0 util list-builtins -v']],
  });

  private format = Option.String('--output-format', 'text', { description: 'text or json' });

  protected async perform(): Promise<number> {
    const { terminal } = this;
    const { BUILTINS } = await import('../../builtins/catalog.ts');
    terminal.print(
      choose('--output-format', this.format, LISTING_FORMATS) === 'json'
        ? asJson(BUILTINS.map(({ id, name, description }) => ({ id, name, description })))
        : builtinsAsText(BUILTINS, terminal.options.verbose > 0, terminal.style),
    );
    return 0;
  }
}
