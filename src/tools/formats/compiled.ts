// The checkers of Go and Rust. Code that does not compile keeps them from checking what depends on it.
import { dirname, isAbsolute, join } from 'node:path';
import { type Reported, severityOf } from '../../findings/finding.ts';
import { type Format, jsonLinesReport, jsonReport, linesOf } from '../../findings/format.ts';
import { patternForm } from '../../findings/text.ts';
import { isFile } from '../../support/disk.ts';
import { upward } from '../../support/paths.ts';

const GO_PLACE = /(?:vet: )?(?<file>.+?):(?<line>\d+):(?:(?<column>\d+):)? /.source;

interface GolangciIssue {
  FromLinter: string;
  Text: string;
  Severity: string;
  Pos: { Filename: string; Line: number; Column: number };
}

const golangciLint: Format = {
  report: {
    flags: ({ file, listsAll }) => [
      ...[`--output.json.path=${file}`, '--path-mode=abs', '--show-stats=false'],
      ...(listsAll ? ['--max-issues-per-linter=0', '--max-same-issues=0', '--uniq-by-line=false'] : []),
    ],
    yieldsTo: /^--(out|path-|max-|uniq-by-line)/,
    yieldsToConfig: /\bpath["']?\s*[:=]\s*["']?\S+\.(xml|json|sarif|html|txt)\b/,
    quotesLines: true,
    read: jsonReport(['file'], ({ Issues }: { Issues: GolangciIssue[] | null }) =>
      (Issues ?? []).map(({ FromLinter, Text, Severity, Pos }) => ({
        ...{ file: Pos.Filename, line: Pos.Line, column: Pos.Column },
        ...{ rule: FromLinter, message: Text, severity: severityOf(Severity) },
      })),
    ),
  },
  forms: [patternForm(new RegExp(String.raw`${GO_PLACE}(?<message>.*) \((?<rule>[\w-]+)\)$`))],
  // Its text, unlike the report that we ask for, has only the first few of each kind.
  stopsAt: ({ rule, text }) => rule === 'typecheck' || text !== undefined,
};

type VetResults = Record<string, Record<string, { error: string } | { posn: string; end?: string; message: string }[]>>;

const goVet: Format = {
  report: {
    flags: () => ['-json'],
    // `-C` has to be the first flag.
    yieldsTo: /^--?(json|c|C|diff|fix|x|v)(=|$)/,
    alwaysPasses: true,
    // Before Go 1.26 it is on standard error. Each package has a document.
    read({ stdout, stderr }) {
      const [documents, text] = [/^\{(?:\}|\r?\n.*?^\})\r?$/gms, `${stdout}\n${stderr}`];
      const results = (text.match(documents) ?? []).flatMap((json) => Object.values(JSON.parse(json) as VetResults));
      const findings = results.flatMap(Object.entries).flatMap(([rule, found]) => vetFindings(rule, found));
      const rest = linesOf(text.replace(documents, '')).filter((line) => line && !line.startsWith('# '));
      if (rest.some((line) => line.includes('"posn"'))) throw new Error('a document is not whole');
      return { findings, rest };
    },
  },
  forms: [patternForm(new RegExp(`${GO_PLACE}(?<message>.*)`))],
  noise: /^go: downloading /,
  // Its text does not tell a compiler's error from an analyzer's.
  stopsAt: ({ rule }) => rule === undefined,
};

function vetFindings(rule: string, found: VetResults[string][string]): Reported[] {
  if (!Array.isArray(found)) return [{ file: '', rule, message: found.error }];
  const placeOf = (text = '') => /^(.*?):(\d+)(?::(\d+))?$/s.exec(text)?.slice(1) ?? [];
  return found.map(({ posn, end, message }) => {
    const [[file = '', line, column], [, endLine, endColumn]] = [placeOf(posn), placeOf(end)];
    const [start, stop] = [[line, column].map(Number), [endLine, endColumn].map(Number)];
    return { file, line: start[0], column: start[1], endLine: stop[0], endColumn: stop[1], rule, message };
  });
}

interface RustSpan {
  file_name: string;
  is_primary: boolean;
  line_start: number;
  line_end: number;
  column_start: number;
  column_end: number;
  expansion: { span: RustSpan } | null;
}

interface CargoMessage {
  reason: string;
  manifest_path: string;
  message: { message: string; code: { code: string } | null; level: string; spans: RustSpan[]; rendered: string };
}

const cargo: Format = {
  report: {
    flags: ({ hasColor }) => [`--message-format=json${hasColor ? '-diagnostic-rendered-ansi' : ''}`],
    yieldsTo: /^--(message|error)-format/,
    read: jsonLinesReport(cargoFindings),
  },
  exitCodes: [1, 101],
  noise: /^warning: .* generated \d+ warnings?/,
  stopsAt: ({ severity }) => severity === 'error',
};

function cargoFindings({ reason, manifest_path: manifest, message: said }: CargoMessage, rest: string[]): Reported[] {
  if (reason !== 'compiler-message') return [];
  const { message, code, level, spans, rendered } = said;
  const finding = { rule: code?.code, message, severity: severityOf(level), text: rendered.replace(/\n$/, '') };
  let span = spans.find(({ is_primary }) => is_primary);
  // A fault in another crate's macro is put where that is called.
  while (span?.expansion && (isAbsolute(span.file_name) || span.file_name.startsWith('<'))) span = span.expansion.span;
  if (!span) {
    if (code) return [{ ...finding, file: manifest }];
    if (!rest.includes(finding.text)) rest.push(finding.text);
    return [];
  }
  const { file_name: name, line_start: line, column_start: column, line_end: endLine, column_end: endColumn } = span;
  // The name starts at the top of the workspace.
  const places = isAbsolute(name) ? [] : upward(dirname(manifest)).map((folder) => join(folder, name));
  return [{ ...finding, file: places.find(isFile) ?? name, name, line, column, endLine, endColumn }];
}

export const COMPILED_FORMATS = { 'golangci-lint': golangciLint, 'go-vet': goVet, clippy: cargo, 'cargo-check': cargo };
