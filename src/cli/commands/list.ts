import { Command, Option } from 'clipanion';
import { LANGUAGES } from '../../config/names.ts';
import { hooksAsJson, hooksAsText } from '../../report/listing.ts';
import { choose, LISTING_FORMATS } from '../command.ts';
import { SelectingCommand } from '../selecting.ts';

export class ListCommand extends SelectingCommand {
  static override paths = [['list']];
  static override usage = Command.Usage({
    description: 'List the configured hooks',
    examples: [['List the pre-push hooks as JSON', '$0 list --hook-stage pre-push --output-format json']],
  });

  private language = Option.String('--language', { description: 'Only hooks in this language' });
  private format = Option.String('--output-format', 'text', { description: 'text or json' });

  protected async perform(): Promise<number> {
    const { terminal } = this;
    const format = choose('--output-format', this.format, LISTING_FORMATS);
    const language = this.language && choose('--language', this.language.replace('-', '_'), LANGUAGES);
    const hooks = (await this.hooksByFlags()).filter(({ hook }) => !language || hook.language === language);
    terminal.print(
      format === 'json' ? hooksAsJson(hooks) : hooksAsText(hooks, terminal.options.verbose > 0, terminal.style),
    );
    return 0;
  }
}
