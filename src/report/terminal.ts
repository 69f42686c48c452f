import { encodeText } from '../support/bytes.ts';
import { isSwitchedOn } from '../support/environment.ts';
import type { Diagnostic } from '../support/errors.ts';
import { gathered } from '../support/pieces.ts';
import { makeStyle, type Style } from '../support/style.ts';
import { formatDiagnostic } from './diagnostic.ts';
import { Heartbeat } from './heartbeat.ts';
import type { Linker } from './links.ts';
import type { LiveOutput } from './live.ts';
import { STDERR, STDOUT } from './output.ts';
import { Progress } from './progress.ts';
import { inert } from './workflow-commands.ts';

export const COLOR_CHOICES = ['auto', 'always', 'never'] as const;

export interface TerminalOptions {
  color: (typeof COLOR_CHOICES)[number];
  /** 1 shows failures only, 2 shows nothing. */
  quiet: number;
  verbose: number;
  progress: boolean;
}

export interface Channel {
  write(bytes: Buffer): unknown;
  terminal?: { columns: number } | undefined;
}

/** Text that is written as it is, even in GitHub's log: a report that sees to that itself, or a program's own output. */
export interface Verbatim {
  verbatim: string;
}

/** Of a long text. Unless it is verbatim, it is whole lines. */
export type Piece = string | Verbatim;

export const PLAIN_TERMINAL: TerminalOptions = { color: 'auto', quiet: 0, verbose: 0, progress: false };

/** The one way to the user's screen. */
export class Terminal {
  readonly style: Style;
  readonly progress: Progress;
  /** Set under `--live`. */
  live: LiveOutput | undefined;
  /** Set by `offerLinks`, if the terminal has them. */
  linker: Linker | undefined;
  /** GitHub's runner reads what is written, so no name in it may pass for a workflow command. */
  isGithubLog = isSwitchedOn('GITHUB_ACTIONS');
  /** What waits while a hook has the screen. */
  private held: [Channel, string | Iterable<Piece>][] | undefined;

  constructor(
    readonly options: TerminalOptions,
    readonly channels: Record<'stdout' | 'stderr', Channel> = { stdout: STDOUT, stderr: STDERR },
  ) {
    this.style = makeStyle(usesColor(options.color, channels.stdout));
    const animates = options.progress && options.quiet === 0 && options.verbose < 2 && process.env.TERM !== 'dumb';
    const heartbeat = new Heartbeat((line) => options.quiet < 2 && this.write(channels.stderr, line));
    this.progress = new Progress(animates && !isSwitchedOn('CI'), heartbeat);
  }

  get errorStyle(): Style {
    return makeStyle(usesColor(this.options.color, this.channels.stderr));
  }

  /** Whether a person reads standard output as it comes. */
  get isScreen(): boolean {
    return this.channels.stdout.terminal !== undefined;
  }

  /** A pipe has no limit, nor has a terminal that does not tell its size. */
  columns(channel: 'stdout' | 'stderr'): number {
    return this.channels[channel].terminal?.columns || Infinity;
  }

  /** `root` is the top of the user's work tree. */
  async offerLinks(root: string): Promise<void> {
    if (this.isScreen || process.env.FORCE_HYPERLINK) this.linker = (await import('./links.ts')).linkerFor(root);
  }

  /** Ordinary output, which `-q` hides. */
  print(text: string): void {
    if (this.options.quiet === 0) this.write(this.channels.stdout, text);
  }

  /** Output that only `-qq` hides. */
  printImportant(text: string | Iterable<Piece>): void {
    if (this.options.quiet < 2) this.write(this.channels.stdout, text);
  }

  /** A remark on standard error. */
  note(text: string): void {
    if (this.options.quiet === 0) this.write(this.channels.stderr, text);
  }

  /** A remark on standard error that only `-qq` hides. */
  conclude(text: string): void {
    if (this.options.quiet < 2) this.write(this.channels.stderr, text);
  }

  warn = (warning: Diagnostic): void => {
    if (this.options.quiet === 0) this.complain('warning', warning);
  };

  complain(level: 'error' | 'warning', diagnostic: Diagnostic): void {
    this.write(this.channels.stderr, formatDiagnostic(level, diagnostic, this.errorStyle));
  }

  /** Nothing is written or drawn until `takeBack`. */
  lend(): void {
    this.progress.pause(true);
    this.held = [];
  }

  takeBack(): void {
    const { held = [] } = this;
    this.held = undefined;
    this.progress.pause(false);
    for (const [stream, text] of held) this.write(stream, text);
  }

  private write(stream: Channel, text: string | Iterable<Piece>): void {
    if (this.held) return void this.held.push([stream, text]);
    for (const part of gathered(this.guarded(typeof text === 'string' ? [text] : text))) {
      this.live?.endLine();
      this.progress.clear();
      stream.write(encodeText(part));
    }
  }

  private *guarded(pieces: Iterable<Piece>): Generator<string> {
    for (const piece of pieces)
      yield typeof piece !== 'string' ? piece.verbatim : this.isGithubLog ? inert(piece) : piece;
  }
}

export function* verbatim(pieces: Iterable<string>): Generator<Verbatim> {
  for (const piece of pieces) yield { verbatim: piece };
}

function usesColor(choice: TerminalOptions['color'], stream: Channel): boolean {
  if (choice !== 'auto') return choice === 'always';
  if (process.env.NO_COLOR) return false;
  if (isSwitchedOn('CLICOLOR_FORCE') || isSwitchedOn('FORCE_COLOR')) return true;
  return stream.terminal !== undefined && process.env.TERM !== 'dumb' && process.env.CLICOLOR !== '0';
}
