import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Command, Option } from 'clipanion';
import { createFile } from '../../config/edit/create.ts';
import { CONFIG_FILES } from '../../config/names.ts';
import { writeWhole } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { allowPipe } from '../../support/read.ts';
import { PrekCommand } from '../command.ts';

export class YamlToTomlCommand extends PrekCommand {
  static override paths = [['util', 'yaml-to-toml']];
  static override operands = '[CONFIG]';
  static override usage = Command.Usage({
    description: 'Write a YAML config as prek.toml',
    examples: [['Convert the config in this folder', '$0 util yaml-to-toml']],
  });

  private input = Option.String({ required: false });
  private output = Option.String('-o,--output', {
    description: 'Where to write [default: prek.toml beside the input]',
  });
  private force = Option.Boolean('--force', false, { description: 'Overwrite the output' });

  protected async perform(): Promise<number> {
    const input = this.input ?? CONFIG_FILES.slice(1).find((name) => existsSync(name));
    if (!input)
      throw new PrekError('this folder has no `.pre-commit-config.yaml`', { hint: 'Name the file after the command.' });
    const output = this.output ?? join(dirname(input), 'prek.toml');
    if (resolve(input) === resolve(output)) throw new PrekError(`\`${input}\` cannot be both the input and the output`);
    if (this.input) allowPipe(input);
    const text = await (await import('../../config/edit/to-toml.ts')).yamlToToml(input, this.terminal.warn);
    if (this.force) writeWhole(output, text);
    else createFile(output, text, '`--force` overwrites it.');
    this.terminal.print(`Converted \`${input}\` → \`${output}\`\n`);
    return 0;
  }
}
