// The checkers of spelling, shell scripts, YAML and workflows.
import { fileURLToPath } from 'node:url';
import { type Edit, type Reading, severityOf } from '../../findings/finding.ts';
import { type Format, jsonLinesReport, jsonReport, linesOf } from '../../findings/format.ts';
import { findingOf, patternForm } from '../../findings/text.ts';
import { type Position, regionOf } from './region.ts';

const codespell: Format = {
  forms: [patternForm(/(?<file>.+?):(?:(?<line>\d+):)? (?<message>\S+ ==> .*)/)],
  noise: /^(Used config files:| +\d+: \S+$|\d+$)/,
  exitCodes: [65],
};

interface Typo {
  type: string;
  path: string;
  line_num?: number;
  byte_offset: number;
  typo: string;
  corrections: string[] | null;
  msg?: string;
}

const typos: Format = {
  report: {
    flags: () => ['--format=json'],
    yieldsTo: /^(--format|--diff|--write-changes|-w)/,
    quotesLines: true,
    read: jsonLinesReport(({ type, path, line_num: line, byte_offset, typo, corrections, msg }: Typo, rest) => {
      if (type === 'error') rest.push(`${path}: ${msg}`);
      if (type !== 'typo') return [];
      const advice = corrections?.length ? `should be \`${corrections.join('` or `')}\`` : 'is not allowed';
      const place = line && { line, column: byte_offset + 1, endLine: line, endColumn: byte_offset + 1 + typo.length };
      return [{ file: path, ...place, message: `\`${typo}\` ${line ? '' : 'in the name '}${advice}` }];
    }),
  },
  exitCodes: [2],
};

interface CspellReport {
  issues: {
    uri: string;
    row: number;
    col: number;
    text: string;
    message?: string;
    isFlagged?: boolean;
    suggestions?: string[];
  }[];
  error: { message: string; error?: { message?: string } }[];
}

const cspell: Format = {
  report: {
    flags: () => ['--reporter=@cspell/cspell-json-reporter'],
    yieldsTo:
      /^(--reporter|--words-only|--issue-template|--show-context|--silent|--no-issues|--unique|-u$|--fail-fast)/,
    yieldsToConfig: /\breporters["']?\s*[:=]/,
    read: jsonReport(['stdout'], ({ issues, error }: CspellReport, rest) => {
      rest.push(...error.map((one) => `${one.message} ${one.error?.message ?? ''}`));
      return issues.map(({ uri, row, col, text, message, isFlagged, suggestions = [] }) => ({
        ...{ file: fileURLToPath(uri), line: row, column: col, endLine: row, endColumn: col + text.length },
        message: `${message ?? (isFlagged ? 'Forbidden word' : 'Unknown word')} (${text})`,
        notes: [suggestions.length > 0 ? `help: try ${suggestions.join(', ')}` : ''],
      }));
    }),
  },
  noise: /^CSpell: Files checked/,
};

const YAMLLINT_LINE =
  /^(?<file>.+?):(?<line>\d+):(?<column>\d+): \[(?<severity>\w+)\] (?<message>.*?)(?: \((?<rule>[\w-]+)\))?$/;

const yamllint: Format = {
  report: {
    flags: () => ['--format=parsable'],
    yieldsTo: /^(-f|--format)/,
    read({ stdout, stderr }) {
      const { findings, rest }: Reading = { findings: [], rest: [] };
      for (const line of linesOf(stdout)) {
        const groups = YAMLLINT_LINE.exec(line)?.groups;
        if (groups) findings.push(findingOf(groups));
        else rest.push(line);
      }
      return { findings, rest: [...rest, ...linesOf(stderr)] };
    },
  },
  exitCodes: [1, 2],
  warningsFailIf: /^(-s|--strict)/,
};

interface ShellcheckComment {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  level: string;
  code: number;
  message: string;
  fix: { replacements: (Omit<Edit, 'text'> & { replacement: string })[] } | null;
}

const shellcheck: Format = {
  report: {
    flags: () => ['--format=json1'],
    yieldsTo: /^(-f|--format)/,
    quotesLines: true,
    read: jsonReport(['stdout'], ({ comments }: { comments: ShellcheckComment[] }) =>
      comments.map(({ file, line, column, endLine, endColumn, level, code, message, fix }) => ({
        ...{ file, line, column, endLine, endColumn, rule: `SC${code}`, message, severity: severityOf(level) },
        notes: [`see https://www.shellcheck.net/wiki/SC${code}`],
        edits: fix?.replacements.map((edit) => ({ ...edit, text: edit.replacement })),
      })),
    ),
  },
};

interface ActionlintError {
  filepath: string;
  line: number;
  column: number;
  end_column?: number;
  kind: string;
  message: string;
}

const actionlint: Format = {
  report: {
    flags: () => ['-format={{json .}}'],
    yieldsTo: /^--?(format|oneline)/,
    quotesLines: true,
    read: jsonReport(['stdout'], (errors: ActionlintError[]) =>
      errors.map(({ filepath, line, column, end_column, kind, message }) => ({
        ...{ file: filepath, line, column, rule: kind, message },
        ...(end_column && { endLine: line, endColumn: end_column + 1 }),
      })),
    ),
  },
};

interface ZizmorFinding {
  ident: string;
  desc: string;
  url: string;
  ignored?: boolean;
  determinations: { severity: string };
  locations: {
    symbolic: { key: { Local: { given_path?: string; verbatim_path?: string } }; annotation: string; kind: string };
    concrete: { location: { start_point: Position; end_point: Position } };
  }[];
}

const zizmor: Format = {
  report: {
    flags: () => ['--format=json'],
    yieldsTo: /^--(format|fix)/,
    quotesLines: true,
    read: jsonReport(['stdout'], (found: ZizmorFinding[]) =>
      found
        .filter(({ ignored }) => !ignored)
        .map(({ ident, desc, url, determinations, locations }) => {
          const { symbolic, concrete } = locations.find(
            (one) => one.symbolic.kind === 'Primary',
          ) as (typeof locations)[0];
          const { given_path, verbatim_path } = symbolic.key.Local;
          return {
            ...regionOf(concrete.location.start_point, concrete.location.end_point, 1),
            ...{ file: (given_path ?? verbatim_path) as string, rule: ident, message: desc },
            severity: severityOf(determinations.severity),
            notes: [symbolic.annotation, `see ${url}`],
          };
        }),
    ),
  },
  // They tell the highest severity.
  exitCodes: [11, 12, 13, 14],
  noise: /^(🌈 zizmor| INFO |\d+ findings?)/,
};

export const GENERAL_FORMATS = { codespell, typos, cspell, yamllint, shellcheck, actionlint, zizmor };
