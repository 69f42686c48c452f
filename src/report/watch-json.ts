// `prek watch --output-format json`: one event on each line.
import type { Finding } from '../findings/finding.ts';
import type { Diagnostic } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { redact } from '../support/redact.ts';
import { cleanOutput } from '../support/style.ts';
import type { Verdict, WatchEvent } from '../watch/events.ts';
import { findingRecordOf } from './findings.ts';
import { asJsonLine } from './json.ts';
import { type Terminal, verbatim } from './terminal.ts';
import type { WatchRecord } from './watch-schema.ts';

export class WatchJson {
  private state: string | undefined;

  constructor(private readonly terminal: Terminal) {}

  readonly handle = (event: WatchEvent): void => {
    if (event.type === 'state') {
      // A pause is told again at every look, but each `checking` is a new round.
      if (event.state === this.state && event.state !== 'checking') return;
      this.state = event.state;
    }
    this.terminal.printImportant(verbatim(recordsOf(event).map(asJsonLine)));
  };

  close(): void {}
}

function recordsOf(event: WatchEvent): WatchRecord[] {
  switch (event.type) {
    case 'state':
      return [{ type: 'state', state: event.state }];
    case 'planned':
      return [
        { type: 'planned', keys: event.due, left_out: event.left, changed_files: event.fileCount },
        ...event.warnings.map((warning) => remarkOf('warning', warning)),
      ];
    case 'verdict':
      return [verdictOf(event.verdict), ...event.verdict.findings.flatMap((one) => problemOf(one, event.verdict))];
    case 'alert':
      return [remarkOf('warning', event.warning)];
    case 'fault':
      return [remarkOf('error', event.fault)];
  }
}

function verdictOf({ key, project, id, status, files, findings, baseline, output }: Verdict): WatchRecord {
  return {
    ...{ type: 'verdict', key, project, id, status },
    files: files.map((file) => file.toWellFormed()),
    findings: findings.map(findingRecordOf),
    ...(baseline && { only_new: baseline }),
    output: cleanOutput(output, false).toWellFormed(),
  };
}

function problemOf(finding: Finding, { id }: Verdict): WatchRecord[] {
  const { file, line = 1, column = 1, severity, message, rule = id, isNew } = finding;
  const source = rule === id ? id : `${id}/${rule}`;
  const text = `${file}:${line}:${column}: ${severity === 'note' ? 'info' : severity}: ${message} [${source}]`;
  const plain = text
    .toWellFormed()
    .replaceAll('"', "'")
    .replaceAll('\\', '/')
    .replace(/\s*\p{Cc}\s*/gu, ' ');
  return isNew === false ? [] : [{ type: 'problem', text: plain }];
}

function remarkOf(type: 'warning' | 'error', { message, location, hint }: Diagnostic): WatchRecord {
  const place = location ? `${[displayPath(location.file), location.line].filter(Boolean).join(':')}: ` : '';
  return { type, message: redact(place + message).toWellFormed(), ...(hint && { hint: redact(hint) }) };
}
