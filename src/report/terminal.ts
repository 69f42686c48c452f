import { encodeText } from '../support/bytes.ts';
import { isSwitchedOn } from '../support/environment.ts';
import type { Diagnostic } from '../support/errors.ts';
import { formatDiagnostic } from './diagnostic.ts';
import { Progress } from './progress.ts';
import { makeStyle, type Style } from './style.ts';

export interface TerminalOptions {
  color: 'auto' | 'always' | 'never';
  /** 1 shows failures only, 2 shows nothing. */
  quiet: number;
  verbose: number;
  progress: boolean;
}

export const PLAIN_TERMINAL: TerminalOptions = { color: 'auto', quiet: 0, verbose: 0, progress: false };

/** The one way to the user's screen. */
export class Terminal {
  readonly style: Style;
  readonly progress: Progress;

  constructor(readonly options: TerminalOptions) {
    this.style = makeStyle(usesColor(options.color, process.stdout));
    const animates = options.progress && options.quiet === 0 && options.verbose < 2 && process.env.TERM !== 'dumb';
    this.progress = new Progress(animates && !isSwitchedOn('CI'));
  }

  /** Ordinary output, which `-q` hides. */
  print(text: string): void {
    if (this.options.quiet === 0) this.write(process.stdout, text);
  }

  /** Output that only `-qq` hides. */
  printImportant(text: string): void {
    if (this.options.quiet < 2) this.write(process.stdout, text);
  }

  /** A remark on standard error. */
  note(text: string): void {
    if (this.options.quiet === 0) this.write(process.stderr, text);
  }

  warn = (warning: Diagnostic): void => {
    if (this.options.quiet === 0) this.complain('warning', warning);
  };

  complain(level: 'error' | 'warning', diagnostic: Diagnostic): void {
    this.write(
      process.stderr,
      formatDiagnostic(level, diagnostic, makeStyle(usesColor(this.options.color, process.stderr))),
    );
  }

  private write(stream: NodeJS.WriteStream, text: string): void {
    if (text === '') return;
    this.progress.clear();
    stream.write(encodeText(text));
  }
}

function usesColor(choice: TerminalOptions['color'], stream: NodeJS.WriteStream): boolean {
  if (choice !== 'auto') return choice === 'always';
  if (process.env.NO_COLOR) return false;
  if (isSwitchedOn('CLICOLOR_FORCE') || isSwitchedOn('FORCE_COLOR')) return true;
  return Boolean(stream.isTTY) && process.env.TERM !== 'dumb' && process.env.CLICOLOR !== '0';
}
