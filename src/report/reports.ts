// A run with reports beyond the usual text.

import { appendFileSync, closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Emit } from '../run/events.ts';
import { PrekError, reasonOf } from '../support/errors.ts';
import { gathered } from '../support/pieces.ts';
import { redact } from '../support/redact.ts';
import { GithubLog, githubGroupsOf, githubSummaryOf } from './github.ts';
import { jsonPieces } from './json.ts';
import { junitOf } from './junit.ts';
import type { HideableStatus, ReportFormat } from './layout.ts';
import { Recorder } from './record.ts';
import type { RunRecord } from './record-schema.ts';
import { SarifLog } from './sarif.ts';
import { type Channel, Terminal, verbatim } from './terminal.ts';
import { TextReporter } from './text.ts';

export interface ReportRequest {
  /** Of standard output. */
  format: ReportFormat;
  files: { format: ReportFormat; path: string }[];
  hidden: HideableStatus[];
  terminal: Terminal;
}

const NOWHERE: Channel = { write() {} };

/** The reports are written however the run ends, so that none is ever left over from an earlier one. */
export async function withReports(request: ReportRequest, run: (emit: Emit) => Promise<boolean>): Promise<boolean> {
  const { format, files, hidden, terminal } = request;
  for (const { path } of files) save(path, []);
  const text: Buffer[] = [];
  const forFile = new Terminal(
    { ...terminal.options, color: 'never', quiet: 0, progress: false },
    { stdout: { write: (bytes) => text.push(bytes) }, stderr: NOWHERE },
  );
  forFile.isGithubLog = false;
  terminal.isGithubLog ||= format === 'github';
  const github = new GithubLog();
  const sarif = new SarifLog();
  const wanted = new Set([format, ...files.map((file) => file.format)]);
  const recorder = new Recorder((hooks) => {
    if (wanted.has('github')) github.add(hooks);
    if (format === 'github') terminal.printImportant(verbatim(githubGroupsOf(hooks, terminal.live?.shown)));
  });
  const listeners = [
    new TextReporter(terminal, hidden, format === 'text'),
    ...(files.some((file) => file.format === 'text') ? [new TextReporter(forFile, hidden)] : []),
    recorder,
    sarif,
  ];

  const finish = (record: RunRecord): void => {
    const contents: Record<ReportFormat, () => Iterable<string>> = {
      *text() {
        for (const bytes of text) yield bytes.toString();
      },
      json: () => jsonPieces(record),
      junit: () => junitOf(record),
      *github() {
        yield* githubGroupsOf(recorder.hooks);
        yield* github.ending(record);
      },
      sarif: () => jsonPieces(sarif.finish(record, recorder.hooks)),
    };
    if (format !== 'text')
      terminal.printImportant(verbatim(format === 'github' ? github.ending(record) : contents[format]()));
    for (const file of files) save(file.path, contents[file.format]());
    if (wanted.has('github')) summarize(record, terminal);
  };
  const passed = await run((event) => {
    for (const { handle } of listeners) handle(event);
  }).catch((error: unknown) => {
    finish(recorder.finish(false, redact(reasonOf(error))));
    throw error;
  });
  finish(recorder.finish(passed));
  return passed;
}

function summarize(record: RunRecord, terminal: Terminal): void {
  const file = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (file) appendFileSync(file, githubSummaryOf(record));
  } catch (error) {
    terminal.warn({ message: `cannot write the step summary \`${file}\`: ${reasonOf(error)}` });
  }
}

function save(path: string, pieces: Iterable<string>): void {
  try {
    mkdirSync(dirname(resolve(path)), { recursive: true });
    const fd = openSync(path, 'w');
    try {
      for (const piece of gathered(pieces)) writeFileSync(fd, piece);
    } finally {
      closeSync(fd);
    }
  } catch (error) {
    throw new PrekError(`cannot write the report \`${path}\`: ${reasonOf(error)}`, { hint: 'Name another file.' });
  }
}
