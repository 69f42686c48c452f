import { Command, Option } from 'clipanion';
import { PrekError, type Warn } from '../../support/errors.ts';
import { allowPipe } from '../../support/read.ts';
import { PrekCommand } from '../command.ts';

abstract class ValidateCommand extends PrekCommand {
  static override operands = 'FILE...';

  private files = Option.Rest();
  private strict = Option.Boolean('--strict', false, { description: 'Make errors of warnings' });

  protected async validateEach(noun: string, load: (file: string, warn: Warn) => Promise<unknown>): Promise<number> {
    const { terminal, files } = this;
    let valid = true;
    const object: Warn = (warning) => {
      terminal.complain('error', warning);
      valid = false;
    };
    const warn = this.strict ? object : terminal.warn;
    for (const file of files) {
      allowPipe(file);
      try {
        await load(file, warn);
      } catch (error) {
        if (!(error instanceof PrekError)) throw error;
        terminal.complain('error', error);
        valid = false;
      }
    }
    if (files.length === 0) warn({ message: `No ${noun} to check`, hint: 'Name the files after the command.' });
    else if (valid) terminal.note(`success: All ${noun} are valid\n`);
    return valid ? 0 : 1;
  }
}

export class ValidateConfigCommand extends ValidateCommand {
  static override paths = [['validate-config']];
  static override usage = Command.Usage({
    description: 'Check config files',
    examples: [['Check one config', '$0 validate-config prek.toml']],
  });

  protected async perform(): Promise<number> {
    const { validateConfig } = await import('../../workspace/validate.ts');
    const store = this.store();
    return this.validateEach('configs', (file, warn) => validateConfig(file, store, warn));
  }
}

export class ValidateManifestCommand extends ValidateCommand {
  static override paths = [['validate-manifest']];
  static override usage = Command.Usage({
    description: "Check hook repositories' manifests",
    examples: [['Check a manifest before a release', '$0 validate-manifest .pre-commit-hooks.yaml']],
  });

  protected async perform(): Promise<number> {
    return this.validateEach('manifests', (await import('../../config/load.ts')).loadManifest);
  }
}
