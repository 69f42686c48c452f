// How a program writes its findings.
import type { Reading, Reported } from './finding.ts';
import type { Form } from './text.ts';

export interface Format {
  /** Its machine-readable form. */
  report?: Report | undefined;
  /** Its forms for people, which are read where there is no report. By default, the usual ones. */
  forms?: Form[];
  /** Lines that say nothing beyond the findings. */
  noise?: RegExp;
  /** Those with which it says that it has found something. For a program that we do not know, there are none. */
  exitCodes?: number[];
  /** The rule of a finding that names none. */
  rule?: string;
  /** A finding after which it does not check the other files. */
  stopsAt?(finding: Reported): boolean;
  /** Its warnings pass, unless this matches one of its arguments or a line of its output. */
  warningsFailIf?: RegExp;
}

export interface Report {
  /** What asks for it. */
  flags(request: ReportRequest): string[];
  /** Matches the arguments that choose another output, with which it is not asked for. */
  yieldsTo?: RegExp;
  /** The same for the text of its configs, where they may name a file to write. */
  yieldsToConfig?: RegExp;
  /** Throws if it has an unknown shape. */
  read(output: Output): Reading;
  /** The program still prints its findings for people, and that is the `rest`. Both its streams are then `stderr`. */
  isBesideText?: boolean;
  /** The program would show the line of each finding, so we do. */
  quotesLines?: boolean;
  /** The fixing form has none. */
  isOnlyForChecks?: boolean;
  /** With it, the exit code is 0 whatever is found. */
  alwaysPasses?: boolean;
}

export interface ReportRequest {
  /** A path that nothing uses yet. */
  file: string;
  /** The command without the flags. */
  argv: string[];
  hasColor: boolean;
  /** No finding may be left out. */
  listsAll: boolean;
}

export interface Output {
  stdout: string;
  stderr: string;
  /** What is at the request's path. */
  file: string;
}

/** It matches nothing. */
export const NEVER = /(?!)/;

/** `said` are its arguments, and what it printed beside its report. */
export function onlyErrorsFail({ warningsFailIf }: Format, said: string[]): boolean {
  return warningsFailIf !== undefined && !said.some((text) => warningsFailIf.test(text));
}

/** A report that is one JSON document. A program may print other lines before and after it. */
export function jsonReport<T>(
  sources: (keyof Output)[],
  read: (document: T, rest: string[]) => Reported[],
): Report['read'] {
  return (output) => {
    const rest: string[] = [];
    let document: T | undefined;
    for (const source of ['file', 'stdout', 'stderr'] as const) {
      const text = output[source];
      const start = document === undefined && sources.includes(source) ? text.search(/^(?:\{|\[\s*[{\]])/m) : -1;
      const end = start < 0 ? 0 : start + 1 + ([...text.slice(start).matchAll(/[\]}]\r?$/gm)].at(-1)?.index ?? 0);
      if (start >= 0) document = JSON.parse(text.slice(start, end));
      for (const line of linesOf(text.slice(0, Math.max(0, start)) + text.slice(end))) rest.push(line);
    }
    return { findings: document === undefined ? [] : read(document, rest), rest, hasDocument: document !== undefined };
  };
}

/** A report with one JSON object on each line of standard output, perhaps after a time stamp. */
export function jsonLinesReport<T>(read: (item: T, rest: string[]) => Reported[]): Report['read'] {
  return ({ stdout, stderr }) => {
    const rest: string[] = [];
    const findings = linesOf(stdout).flatMap((line) => {
      const [, json] = /^(?:\d+ )?(\{.*)/s.exec(line) ?? [];
      if (json) return read(JSON.parse(json), rest);
      rest.push(line);
      return [];
    });
    return { findings, rest: [...rest, ...linesOf(stderr)] };
  };
}

export function linesOf(text: string): string[] {
  return text.trim() === '' ? [] : text.trimEnd().split(/\r?\n/);
}
