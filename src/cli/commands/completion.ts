import { Command, Option } from 'clipanion';
import { PrekCommand } from '../command.ts';

export class CompletionCommand extends PrekCommand {
  static override paths = [['util', 'generate-shell-completion'], ['generate-shell-completion']];
  static override operands = 'SHELL';
  static override usage = Command.Usage({
    description: 'Print the completion script for bash, zsh, fish or nushell',
    examples: [
      ['Complete commands, flags and hook ids in this bash', 'eval "$($0 util generate-shell-completion bash)"'],
    ],
  });

  private shell = Option.String();

  protected async perform(): Promise<number> {
    const { shellNamed } = await import('../completion/shells.ts');
    this.terminal.printImportant(shellNamed(this.shell).script);
    return 0;
  }
}
