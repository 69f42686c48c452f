import { Command, Option } from 'clipanion';
import { toolsAsJson, toolsAsText } from '../../report/listing.ts';
import { choose, LISTING_FORMATS, PrekCommand } from '../command.ts';

export class ListToolsCommand extends PrekCommand {
  static override paths = [['util', 'list-tools']];
  static override usage = Command.Usage({
    description: 'List the known hooks of `repo: tools`',
    examples: [['Show them with their commands and files', '$0 util list-tools -v']],
  });

  private format = Option.String('--output-format', 'text', { description: 'text or json' });

  protected async perform(): Promise<number> {
    const { terminal } = this;
    const { TOOLS } = await import('../../tools/table.ts');
    terminal.print(
      choose('--output-format', this.format, LISTING_FORMATS) === 'json'
        ? toolsAsJson(TOOLS)
        : toolsAsText(TOOLS, terminal.options.verbose > 0, terminal.style),
    );
    return 0;
  }
}
