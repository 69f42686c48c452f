/** A place in a file. Lines and columns count from 1; `text` is the whole line. */
export interface Location {
  file: string;
  line: number;
  column: number;
  text: string;
}

/** Something to tell the user: what is wrong, where, and the way out. */
export interface Diagnostic {
  message: string;
  location?: Location | undefined;
  hint?: string | undefined;
  /** For the few that some command treats apart. */
  kind?: 'mutable-rev' | undefined;
}

export type Warn = (warning: Diagnostic) => void;

/** A failure that the user can act on. It is printed without a stack trace. */
export class PrekError extends Error implements Diagnostic {
  readonly location: Location | undefined;
  readonly hint: string | undefined;
  readonly exitCode: number;

  constructor(message: string, details: Pick<Diagnostic, 'location' | 'hint'> & { exitCode?: number } = {}) {
    super(message);
    this.name = new.target.name;
    this.location = details.location;
    this.hint = details.hint;
    this.exitCode = details.exitCode ?? 2;
  }
}

/** There is no repository, no config or no such hook. If the user named no command, they may have mistyped one. */
export class NothingToRun extends PrekError {}

/** A fault at an offset in some text. The caller knows which file the text came from. */
export class TextError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The error's message, less the code, system call and path that Node wraps around it. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}

export function locate(file: string, source: string, offset: number): Location {
  let line = 1;
  let start = 0;
  const breaks = /\r\n?|\n/g;
  let next = breaks.exec(source);
  while (next && breaks.lastIndex <= offset) {
    line++;
    start = breaks.lastIndex;
    next = breaks.exec(source);
  }
  return { file, line, column: offset - start + 1, text: source.slice(start, next?.index) };
}

export function offsetAt(source: string, line: number, column: number): number {
  let lineStart = 0;
  for (let passed = 1; passed < line; passed++) lineStart = source.indexOf('\n', lineStart) + 1;
  return lineStart + Math.max(0, column - 1);
}
