// The linters of JavaScript, CSS and Markdown.
import { type Region, severityOf } from '../../findings/finding.ts';
import { type Format, jsonReport, NEVER } from '../../findings/format.ts';
import { patternForm } from '../../findings/text.ts';
import { UNFORMATTED } from './formatters.ts';
import { type Position, regionOf } from './region.ts';

interface EslintFile {
  filePath: string;
  messages: (Region & { ruleId: string | null; message: string; severity: number; fix?: object })[];
}

const eslint: Format = {
  report: {
    flags: () => ['--format=json'],
    yieldsTo: /^(-f|--format|--debug|--stats)/,
    read: jsonReport(['stdout'], (files: EslintFile[]) =>
      files.flatMap(({ filePath, messages }) =>
        messages.map(({ line, column, endLine, endColumn, ruleId, message, severity, fix }) => ({
          ...{ file: filePath, line, column, endLine, endColumn, message },
          rule: ruleId ?? undefined,
          severity: severity === 1 ? 'warning' : 'error',
          isFixable: Boolean(fix),
        })),
      ),
    ),
  },
  noise: /^ESLint found too many warnings/,
  warningsFailIf: /^--max-warnings/,
};

interface OxlintDiagnostic {
  filename: string;
  message: string;
  code?: string;
  severity: string;
  help?: string;
  labels?: { label?: string; span: { line: number; column: number } }[];
}

const oxlint: Format = {
  report: {
    flags: () => ['--format=json'],
    yieldsTo: /^(-f|--format|--silent)/,
    quotesLines: true,
    read: jsonReport(['stdout'], ({ diagnostics }: { diagnostics: OxlintDiagnostic[] }) =>
      diagnostics.map(({ filename, message, code, severity, help, labels = [] }) => ({
        ...{ file: filename, line: labels[0]?.span.line, column: labels[0]?.span.column, rule: code, message },
        severity: severityOf(severity),
        notes: [...labels.map(({ label, span }) => label && `line ${span.line}: ${label}`), help && `help: ${help}`],
      })),
    ),
  },
  noise: /^Exceeded maximum number of warnings/,
};

interface BiomeDiagnostic {
  code?: { value: string };
  location?: { path: string; range?: { start: Position; end: Position } };
  message: string;
  severity?: string;
}

const BIOME_SIGNS: Record<string, string> = { '!': 'warning', '⚠': 'warning', i: 'note', ℹ: 'note' };

/** Its own text has the diff of each fix, which no report has. Before 2.4 it writes only one of them at a time. */
const biome: Format = {
  report: {
    flags: ({ file, argv, listsAll }) => [
      ...['--reporter=default', '--reporter=rdjson', `--reporter-file=${file}`],
      ...(listsAll && !argv.some((word) => word.startsWith('--max-diagnostics')) ? ['--max-diagnostics=none'] : []),
    ],
    yieldsTo: /^--reporter/,
    isBesideText: true,
    quotesLines: true,
    read(output) {
      const reading = jsonReport(['file'], ({ diagnostics }: { diagnostics: BiomeDiagnostic[] }) =>
        diagnostics.map(({ code, location, message, severity }) => ({
          ...{ file: location?.path ?? '', rule: code?.value, message, severity: severityOf(severity) },
          ...(code?.value === 'format' ? UNFORMATTED : regionOf(location?.range?.start, location?.range?.end)),
        })),
      )(output);
      return { ...reading, isIncomplete: output.stderr.includes('Diagnostics not shown') };
    },
  },
  forms: [
    patternForm(
      /(?<file>\S.*?)(?::(?<line>\d+):(?<column>\d+))? (?<rule>[\w/]+) (?: FIXABLE {2})?━+\n\n {2}(?<sign>\S) (?<message>.*)(?:\n(?: .*)?$)*/,
      ({ rule, sign = '' }) => ({ severity: severityOf(BIOME_SIGNS[sign]), ...(rule === 'format' && UNFORMATTED) }),
    ),
  ],
  noise: /^(Checked \d+ files?|(check|ci|lint|format) ━| {2}[×✖] Some (errors|warnings) were emitted)/,
  warningsFailIf: /^--error-on-warnings/,
};

interface StylelintFile {
  source: string;
  warnings: (Region & { rule: string; severity: string; text: string })[];
  deprecations?: { text: string }[];
  invalidOptionWarnings?: { text: string }[];
  parseErrors?: { text: string }[];
}

const stylelint: Format = {
  report: {
    flags: () => ['--formatter=json'],
    yieldsTo: /^(-f|--formatter|--custom-formatter)/,
    // Version 16 has moved it to standard error.
    read: jsonReport(['stdout', 'stderr'], (files: StylelintFile[], rest) => {
      const others = files.flatMap((file) => [file.deprecations, file.invalidOptionWarnings, file.parseErrors].flat());
      rest.push(...new Set(others.flatMap((other) => other?.text ?? [])));
      return files.flatMap(({ source, warnings }) =>
        warnings.map(({ line, column, endLine, endColumn, rule, severity, text }) => ({
          ...{ file: source, line, column, endLine, endColumn, rule, severity: severityOf(severity) },
          message: text.replace(` (${rule})`, ''),
          // It does not say which it would fix.
          isFixable: true,
        })),
      );
    }),
  },
  exitCodes: [2],
  noise: /^Max warnings exceeded/,
  warningsFailIf: /^(--max-warnings|--mw|Max warnings exceeded)/,
};

interface MarkdownlintError {
  fileName: string;
  lineNumber: number;
  ruleNames: string[];
  ruleDescription: string;
  errorDetail: string | null;
  errorContext: string | null;
  errorRange: [column: number, length: number] | null;
  fixInfo: object | null;
  severity?: string;
}

const markdownlint: Format = {
  report: {
    flags: ({ file }) => ['--json', `--output=${file}`],
    yieldsTo: /^(-\w*[jq]|--json|--quiet)/,
    read: jsonReport(['file'], (errors: MarkdownlintError[]) =>
      errors.map(({ fileName, lineNumber: line, ruleNames, errorRange, errorDetail, errorContext, ...error }) => ({
        ...{ file: fileName, line, rule: ruleNames[0], severity: severityOf(error.severity) },
        ...(errorRange && { column: errorRange[0], endLine: line, endColumn: errorRange[0] + errorRange[1] }),
        message: error.ruleDescription + (errorDetail ? ` (${errorDetail})` : ''),
        notes: [[ruleNames[1], errorContext].filter(Boolean).join(': ')],
        isFixable: error.fixInfo !== null,
      })),
    ),
  },
  warningsFailIf: NEVER,
};

const commitlint: Format = {
  forms: [
    ({ lines, at, given: [file] }) => {
      const [, sign, message = '', rule] = /^([✖⚠]) +(.*) \[([^\]]+)\]$/.exec(lines[at] ?? '') ?? [];
      const severity = sign === '⚠' ? 'warning' : 'error';
      return rule && file ? { finding: { file, rule, message, severity }, lineCount: 1 } : undefined;
    },
  ],
};

export const NODE_FORMATS = { eslint, oxlint, biome, stylelint, markdownlint, commitlint };
