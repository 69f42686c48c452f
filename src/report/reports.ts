// A run with reports beyond the usual text.

import { appendFileSync, closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Emit } from '../run/events.ts';
import { PrekError, reasonOf } from '../support/errors.ts';
import { gathered } from '../support/pieces.ts';
import { githubEndingOf, githubGroupsOf, githubSummaryOf } from './github.ts';
import { jsonPieces } from './json.ts';
import { junitOf } from './junit.ts';
import type { Hiding, ReportFormat } from './layout.ts';
import { hooksIn, type RecordedHook, Recorder } from './record.ts';
import type { DetailedRecord, RunRecord } from './record-schema.ts';
import { sarifOf } from './sarif.ts';
import { type Channel, Terminal, verbatim } from './terminal.ts';
import { TextReporter } from './text.ts';

export interface ReportRequest {
  /** Of standard output. */
  format: ReportFormat;
  files: { format: ReportFormat; path: string }[];
  terminal: Terminal;
}

const NOWHERE: Channel = { write() {} };

/** The reports are written however the run ends, so that none is ever left over from an earlier one. */
export async function withReports(
  request: ReportRequest & { hiddenIn: Hiding; shard: string | undefined },
  run: (emit: Emit) => Promise<boolean>,
): Promise<boolean> {
  const { format, hiddenIn, terminal, shard } = request;
  const reports = new Reports(request);
  const recorder = new Recorder(shard, (hooks) => reports.show(hooks));
  const listeners = [
    new TextReporter(terminal, hiddenIn, format === 'text'),
    ...(reports.textFile ? [new TextReporter(reports.textFile, hiddenIn)] : []),
    recorder,
  ];
  const passed = await run((event) => {
    for (const { handle } of listeners) handle(event);
  }).catch((error: unknown) => {
    reports.finish(recorder.fail(error));
    throw error;
  });
  reports.finish(recorder.finish(passed));
  return passed;
}

/** Standard output, unless that has the text, and the files of `--report`. Those are emptied at once. */
export class Reports {
  /** Takes the text, if a file is to have it. */
  readonly textFile: Terminal | undefined;
  private readonly text: Buffer[] = [];

  constructor(private readonly request: ReportRequest) {
    const { format, files, terminal } = request;
    for (const { path } of files) save(path, []);
    terminal.isGithubLog ||= format === 'github';
    if (!files.some((file) => file.format === 'text')) return;
    this.textFile = new Terminal(
      { ...terminal.options, color: 'never', quiet: 0, progress: false },
      { stdout: { write: (bytes) => this.text.push(bytes) }, stderr: NOWHERE },
    );
    this.textFile.isGithubLog = false;
  }

  /** GitHub's log shows hooks as they finish. */
  show(hooks: RecordedHook[]): void {
    const { format, terminal } = this.request;
    if (format === 'github') terminal.printImportant(verbatim(githubGroupsOf(hooks, terminal.live?.shown)));
  }

  finish(record: DetailedRecord): void {
    const { format, files, terminal } = this.request;
    const contents: Record<ReportFormat, () => Iterable<string>> = {
      text: () => this.text.map(String),
      json: () => jsonPieces(record),
      junit: () => junitOf(record),
      *github() {
        yield* githubGroupsOf(hooksIn(record));
        yield* githubEndingOf(record);
      },
      sarif: () => jsonPieces(sarifOf(record)),
    };
    if (format !== 'text')
      terminal.printImportant(verbatim(format === 'github' ? githubEndingOf(record) : contents[format]()));
    for (const file of files) save(file.path, contents[file.format]());
    if ([this.request, ...files].some((report) => report.format === 'github')) summarize(record, terminal);
  }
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
