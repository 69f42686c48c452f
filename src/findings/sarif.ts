// `findings: sarif`: the hook prints a SARIF 2.1.0 log.
import { fileURLToPath } from 'node:url';
import { type Reported, severityOf } from './finding.ts';
import { type Format, jsonReport } from './format.ts';

interface Message {
  text?: string;
  id?: string;
  arguments?: string[];
}

interface Artifact {
  uri?: string;
  uriBaseId?: string;
  index?: number;
}

interface Result {
  ruleId?: string;
  ruleIndex?: number;
  kind?: string;
  level?: string;
  message: Message;
  suppressions?: { status?: string }[];
  baselineState?: string;
  locations?: {
    physicalLocation?: {
      artifactLocation?: Artifact;
      region?: { startLine?: number; startColumn?: number; endLine?: number; endColumn?: number };
    };
  }[];
}

interface Run {
  tool?: {
    driver?: {
      rules?: { id: string; defaultConfiguration?: { level?: string }; messageStrings?: Record<string, Message> }[];
    };
  };
  originalUriBaseIds?: Record<string, Artifact>;
  artifacts?: { location?: Artifact }[];
  invocations?: { executionSuccessful?: boolean; toolExecutionNotifications?: { message: Message }[] }[];
  results?: Result[];
}

export const SARIF: Format = {
  report: {
    flags: () => [],
    quotesLines: true,
    read(output) {
      let isIncomplete = false;
      const reading = jsonReport(['stdout'], ({ runs }: { runs: Run[] }, rest) =>
        runs.flatMap((run) => {
          for (const { executionSuccessful, toolExecutionNotifications = [] } of run.invocations ?? []) {
            isIncomplete ||= executionSuccessful === false;
            rest.push(...toolExecutionNotifications.flatMap(({ message }) => message.text ?? []));
          }
          return (run.results ?? []).filter(isOpen).map((result) => findingOf(result, run));
        }),
      )(output);
      return { ...reading, isIncomplete };
    },
  },
};

function isOpen({ kind, baselineState, suppressions = [] }: Result): boolean {
  const isSuppressed =
    suppressions.length > 0 && suppressions.every(({ status = 'accepted' }) => status === 'accepted');
  return kind !== 'pass' && kind !== 'notApplicable' && baselineState !== 'absent' && !isSuppressed;
}

function findingOf({ ruleId, ruleIndex = -1, level, message, locations }: Result, run: Run): Reported {
  const rules = run.tool?.driver?.rules ?? [];
  const rule = rules[ruleIndex] ?? rules.find(({ id }) => id === ruleId);
  const { artifactLocation = {}, region = {} } = locations?.[0]?.physicalLocation ?? {};
  const artifact = artifactLocation.uri ? artifactLocation : run.artifacts?.[artifactLocation.index ?? -1]?.location;
  const template = message.text ?? rule?.messageStrings?.[message.id ?? '']?.text ?? '';
  return {
    file: pathOf(artifact ?? {}, run),
    line: region.startLine,
    column: region.startColumn,
    endLine: region.endLine,
    endColumn: region.endColumn,
    rule: ruleId ?? rule?.id,
    message: template.replace(/\{(\d+)\}/g, (whole, at: string) => message.arguments?.[Number(at)] ?? whole),
    severity: severityOf(level ?? rule?.defaultConfiguration?.level ?? 'warning'),
  };
}

function pathOf({ uri = '', uriBaseId = '' }: Artifact, run: Run): string {
  const base = run.originalUriBaseIds?.[uriBaseId]?.uri;
  if (uri.startsWith('file:')) return fileURLToPath(uri);
  if (base?.startsWith('file:')) return fileURLToPath(new URL(uri, base));
  // Many programs write a plain path, in which a `%` stands for itself.
  return uri.replace(/(?:%[\da-f]{2})+/gi, (code) => Buffer.from(code.replaceAll('%', ''), 'hex').toString());
}
