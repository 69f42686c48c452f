import { encodeText } from '../support/bytes.ts';
import { isSwitchedOn } from '../support/environment.ts';
import type { Diagnostic } from '../support/errors.ts';
import { formatDiagnostic } from './diagnostic.ts';
import { type Output, STDERR, STDOUT } from './output.ts';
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
    this.style = makeStyle(usesColor(options.color, STDOUT));
    const animates = options.progress && options.quiet === 0 && options.verbose < 2 && process.env.TERM !== 'dumb';
    this.progress = new Progress(animates && !isSwitchedOn('CI'));
  }

  /** Ordinary output, which `-q` hides. */
  print(text: string): void {
    if (this.options.quiet === 0) this.write(STDOUT, text);
  }

  /** Output that only `-qq` hides. */
  printImportant(text: string): void {
    if (this.options.quiet < 2) this.write(STDOUT, text);
  }

  /** A remark on standard error. */
  note(text: string): void {
    if (this.options.quiet === 0) this.write(STDERR, text);
  }

  warn = (warning: Diagnostic): void => {
    if (this.options.quiet === 0) this.complain('warning', warning);
  };

  complain(level: 'error' | 'warning', diagnostic: Diagnostic): void {
    this.write(STDERR, formatDiagnostic(level, diagnostic, makeStyle(usesColor(this.options.color, STDERR))));
  }

  private write(stream: Output, text: string): void {
    if (text === '') return;
    this.progress.clear();
    stream.write(encodeText(text));
  }
}

function usesColor(choice: TerminalOptions['color'], stream: Output): boolean {
  if (choice !== 'auto') return choice === 'always';
  if (process.env.NO_COLOR) return false;
  if (isSwitchedOn('CLICOLOR_FORCE') || isSwitchedOn('FORCE_COLOR')) return true;
  return stream.terminal !== undefined && process.env.TERM !== 'dumb' && process.env.CLICOLOR !== '0';
}
