import { Command, Option } from 'clipanion';
import { createFile } from '../../config/edit/create.ts';
import { DEFAULT_NAMES, FORMATS, SAMPLES } from '../../config/sample.ts';
import { choose, PrekCommand } from '../command.ts';

export class SampleConfigCommand extends PrekCommand {
  static override paths = [['sample-config']];
  static override operands = '[-f [FILE]]';
  static override usage = Command.Usage({
    description: 'Print a config to start from',
    examples: [['Write it as prek.toml', '$0 sample-config --format toml --file']],
  });

  private file = Option.String('-f,--file', {
    tolerateBoolean: true,
    description: 'Write it to a file, by default one with the usual name',
  });
  private operand = Option.String({ required: false });
  private format = Option.String('--format', { description: 'yaml or toml [default: yaml]' });

  protected async perform(): Promise<number> {
    const named = typeof this.file === 'string' ? this.file : this.operand;
    const format = choose('--format', this.format ?? (named?.endsWith('.toml') ? 'toml' : 'yaml'), FORMATS);
    const file = named ?? (this.file ? DEFAULT_NAMES[format] : undefined);
    if (file !== undefined)
      createFile(file, SAMPLES[format], 'Name another file, or leave out `--file` to print the sample.');
    this.terminal.print(file === undefined ? SAMPLES[format] : `Written to \`${file}\`\n`);
    return 0;
  }
}
