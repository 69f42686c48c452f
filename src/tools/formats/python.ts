// Python's linters and type checkers.
import { severityOf } from '../../findings/finding.ts';
import { type Format, jsonLinesReport, jsonReport, NEVER, type Report } from '../../findings/format.ts';
import { patternForm } from '../../findings/text.ts';
import { type Position, regionOf } from './region.ts';

interface RuffMessage {
  filename: string;
  cell?: number | null;
  code: string | null;
  message: string;
  severity?: string;
  location: Position;
  end_location: Position;
  fix?: { message: string | null; edits: { content: string; location: Position; end_location: Position }[] } | null;
}

/** For its formatter too. */
export const RUFF_REPORT: Report = {
  flags: () => ['--output-format=json'],
  yieldsTo: /^(--output-format|--statistics|--diff|--show-fixes|--fix-only|--silent|-s$)/,
  quotesLines: true,
  read: jsonReport(['stdout'], (messages: RuffMessage[]) =>
    messages.map(({ filename, cell, code, message, severity, location, end_location, fix }) => ({
      ...{ file: filename, rule: code ?? undefined, message, severity: severityOf(severity) },
      // In a notebook, its lines count from the start of the cell.
      ...(cell ? {} : regionOf(location, end_location)),
      notes: [cell ? `in cell ${cell}, line ${location.row}` : '', fix?.message ? `help: ${fix.message}` : ''],
      edits: cell
        ? []
        : fix?.edits.map((edit) => ({ ...regionOf(edit.location, edit.end_location), text: edit.content })),
      coversFile: code === 'unformatted',
    })),
  ),
};

const flake8: Format = {
  forms: [patternForm(/(?<file>.+?):(?<line>\d+):(?:(?<column>\d+):)? \[?(?<rule>[A-Z]+\d+)\]? (?<message>.*)/)],
  // What `count` and `statistics` add.
  noise: /^\d+( +[A-Z]+\d+ .*)?$/,
};

interface PylintMessage {
  path: string;
  type: string;
  line: number;
  column: number;
  endLine: number | null;
  endColumn: number | null;
  symbol: string;
  message: string;
  'message-id': string;
}

const pylint: Format = {
  report: {
    flags: () => ['--output-format=json'],
    yieldsTo: /^(-f|--output-format|--msg-template|-r|--reports)/,
    yieldsToConfig: /^\s*output[-_]format\s*=.*:/m,
    read: jsonReport(['stdout'], (messages: PylintMessage[]) =>
      messages.map(({ path, type, line, column, endLine, endColumn, symbol, message, 'message-id': id }) => ({
        ...{ file: path, line, column: column + 1, rule: symbol, message: `${id} ${message}` },
        ...(endLine && endColumn !== null && { endLine, endColumn: endColumn + 1 }),
        severity: type === 'error' || type === 'fatal' ? 'error' : type === 'info' ? 'note' : 'warning',
      })),
    ),
  },
  // A bit for each kind of message. The lowest is for a fatal one.
  exitCodes: Array.from({ length: 15 }, (_, i) => 2 * (i + 1)),
};

interface MypyMessage {
  file: string;
  line: number;
  column: number;
  end_line?: number;
  end_column?: number;
  message: string;
  hint: string | null;
  code: string | null;
  severity: string;
}

const mypy: Format = {
  report: {
    flags: () => ['--output=json'],
    yieldsTo: /^(-O|--output|--pretty|--install-types)/,
    read: jsonLinesReport(
      ({ file, line, column, end_line, end_column, message, hint, code, severity }: MypyMessage) => [
        {
          ...{ file, line, column: column + 1, rule: code ?? undefined, message, severity: severityOf(severity) },
          ...(end_line && end_column && { endLine: end_line, endColumn: end_column + 1 }),
          notes: [hint ?? undefined],
        },
      ],
    ),
  },
  warningsFailIf: NEVER,
};

interface PyrightDiagnostic {
  file: string;
  severity: string;
  message: string;
  rule?: string;
  range?: { start: Position; end: Position };
}

const pyright: Format = {
  report: {
    flags: () => ['--outputjson'],
    yieldsTo: /^--(outputjson|stats|verbose|dependencies|verifytypes)/,
    read: jsonReport(['stdout'], ({ generalDiagnostics }: { generalDiagnostics: PyrightDiagnostic[] }) =>
      generalDiagnostics.map(({ file, severity, message, rule, range }) => ({
        ...{ file, ...regionOf(range?.start, range?.end, 1), rule, message, severity: severityOf(severity) },
      })),
    ),
  },
  warningsFailIf: /^--warnings/,
};

interface CodeQualityIssue {
  check_name: string;
  description: string;
  severity: string;
  location: { path: string; positions?: { begin: Position; end: Position } };
}

const ty: Format = {
  report: {
    flags: () => ['--output-format=gitlab'],
    yieldsTo: /^--output-format/,
    quotesLines: true,
    read: jsonReport(['stdout'], (issues: CodeQualityIssue[]) =>
      issues.map(({ check_name: rule, description, severity, location: { path, positions } }) => ({
        ...{ file: path, ...regionOf(positions?.begin, positions?.end), rule, severity: severityOf(severity) },
        message: description.replace(`${rule}: `, ''),
      })),
    ),
  },
};

/** It does not say what is out of date, so one such failure is never known to be the same as another. */
const uvLock: Format = {
  forms: [
    patternForm(/(?:error: )?(?<message>The lockfile at `(?<file>.+?)` needs to be updated).*/, { coversFile: true }),
  ],
  stopsAt: () => true,
};

export const PYTHON_FORMATS = { ruff: { report: RUFF_REPORT }, flake8, pylint, mypy, pyright, ty, 'uv-lock': uvLock };
