// The tools that judge a whole JavaScript project.
import { type Reported, severityOf } from '../../findings/finding.ts';
import { type Format, jsonLinesReport, linesOf } from '../../findings/format.ts';
import { cleanLines } from '../../support/style.ts';
import { type Position, regionOf } from './region.ts';

interface SvelteProblem {
  type: string;
  filename: string;
  start: Position;
  end: Position;
  message: string;
  code?: string | number;
}

const svelteCheck: Format = {
  report: {
    flags: () => ['--output=machine-verbose'],
    yieldsTo: /^--output/,
    quotesLines: true,
    read(output) {
      const { findings, rest } = jsonLinesReport(({ type, filename, start, end, message, code }: SvelteProblem) => [
        {
          ...{ file: filename, ...regionOf(start, end, 1), message, severity: severityOf(type) },
          rule: typeof code === 'number' ? `TS${code}` : code,
        },
      ])(output);
      const isIncomplete = !rest.some((line) => /^\d+ COMPLETED /.test(line));
      return { findings, isIncomplete, rest: rest.filter((line) => !/^\d+ (START|COMPLETED) /.test(line)) };
    },
  },
  warningsFailIf: /^--fail-on-warnings/,
};

interface KnipItem {
  name: string;
  namespace?: string;
  line?: number;
  col?: number;
}

type KnipFile = Record<string, unknown> & { file: string };

const KNIP_KINDS: Record<string, string> = {
  files: 'unused file',
  dependencies: 'unused dependency',
  devDependencies: 'unused dev dependency',
  exports: 'unused export',
  types: 'unused exported type',
  enumMembers: 'unused enum member',
  classMembers: 'unused class member',
  unlisted: 'unlisted dependency',
  binaries: 'unlisted binary',
  unresolved: 'unresolved import',
  duplicates: 'duplicate export',
};

/** Only its text has the hints about its config, which may fail it too. */
const knip: Format = {
  report: {
    flags: () => ['--reporter=symbols', '--reporter=json'],
    yieldsTo: /^(--reporter|--debug|-d$|--trace|--performance)/,
    isBesideText: true,
    read({ stderr }) {
      const [json = '{"issues":[]}'] = /\{"(?:issues|files)":.*\}/.exec(stderr) ?? [];
      const { files = [], issues }: { files?: string[]; issues: KnipFile[] } = JSON.parse(json);
      const all = [...files.map((file) => ({ file, files: [{ name: file }] })), ...issues];
      const rest = linesOf(stderr.replace(json, ''));
      return {
        findings: all.flatMap(knipFindings),
        rest,
        remarks: linesOf(/Configuration hints.*/s.exec(cleanLines(rest.join('\n'), false))?.[0] ?? ''),
      };
    },
  },
};

/** Version 5 has members by the name of their parent. */
function knipFindings({ file, owners: _owners, ...kinds }: KnipFile): Reported[] {
  return Object.entries(kinds).flatMap(([rule, items]) =>
    (Object.values(items ?? {}).flat() as KnipItem[]).map(({ name, namespace, line, col }) => {
      const subject = rule === 'files' ? '' : ` \`${namespace ? `${namespace}.` : ''}${name}\``;
      return { file, line, column: col, rule, message: (KNIP_KINDS[rule] ?? rule) + subject };
    }),
  );
}

export const NODE_PROJECT_FORMATS = { 'svelte-check': svelteCheck, knip };
