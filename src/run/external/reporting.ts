// Asks a program for its machine-readable report.
import { closeSync, openSync } from 'node:fs';
import type { Reading } from '../../findings/finding.ts';
import { type Format, type Output, onlyErrorsFail, type Report, type ReportRequest } from '../../findings/format.ts';
import type { ProcessOutcome } from '../../process/launcher.ts';
import { decodeBytes } from '../../support/bytes.ts';
import { bytesOrNothing, isFile, removeFile } from '../../support/disk.ts';
import type { Scratch } from '../../support/scratch.ts';
import { cleanLines } from '../../support/style.ts';
import { trace } from '../../support/trace.ts';

export interface Reporting extends Omit<ReportRequest, 'file'> {
  format: Format;
  report: Report;
  scratch: Scratch;
  /** Starts the program with these flags added, and with its standard output apart if a descriptor is given. */
  start(flags: string[], stdout: number | undefined): Promise<ProcessOutcome>;
  /** Whether we have ended the hook. */
  isOver(): boolean;
}

/** A string can hold twice as much. */
const MAX_REPORT_BYTES = 256 * 2 ** 20;

/**
 * With a `report`, its `output` is what the program printed beside that. Undefined if it has to run again without the
 * flags: this version refuses them, has another shape of report, or fails for nothing that is in it.
 */
export async function runReporting(reporting: Reporting): Promise<(ProcessOutcome & { report?: Reading }) | undefined> {
  const { report, argv, scratch, hasColor, listsAll, start, isOver } = reporting;
  const [file, stdoutFile] = [scratch.path('report'), scratch.path('stdout')];
  const flags = report.flags({ file, argv, hasColor, listsAll });
  // Apart, a warning cannot land in the middle of the report.
  const stdout = report.isBesideText ? undefined : openSync(stdoutFile, 'w');
  const outcome = await start(flags, stdout).finally(() => stdout !== undefined && closeSync(stdout));
  const [printed, written] = [stdoutFile, file].map(takeText);
  const asText = { ...outcome, output: (printed ?? '') + outcome.output };
  if (outcome.refusal || outcome.signal || isOver()) return asText;

  const plain = (text: string): string => (report.isBesideText ? text : cleanLines(text, false));
  const isWhole = printed !== undefined && written !== undefined;
  const reading =
    isWhole && readOrNothing(report, { stdout: plain(printed), stderr: plain(outcome.output), file: written });
  if (!reading) return flags.length > 0 ? undefined : asText;
  const output = reading.rest.join('\n');
  if (outcome.exitCode === 0 || (flags.length === 0 && reading.hasDocument) || explainsFailure(reading, reporting))
    return { ...outcome, output, report: reading };
  // With a report, stylelint fails for what it has suppressed, and mypy for a note.
  const hasReport = reading.hasDocument || reading.findings.length > 0;
  const isRefused = flags.some((flag) => output.includes(flag.replace(/^-+|=.*/gs, '')));
  return hasReport || isRefused ? undefined : { ...outcome, output: output && `${output}\n` };
}

function explainsFailure({ findings, rest }: Reading, { format, argv }: Reporting): boolean {
  const needsError = onlyErrorsFail(format, [...argv, ...rest]);
  return findings.some(({ severity = 'error' }) => severity === 'error' || !needsError);
}

/** Empty if there is no such file, and undefined if it is too large. */
function takeText(path: string): string | undefined {
  const [bytes, exists] = [bytesOrNothing(path, MAX_REPORT_BYTES), isFile(path)];
  removeFile(path);
  return bytes ? decodeBytes(bytes) : exists ? undefined : '';
}

function readOrNothing(report: Report, output: Output): Reading | undefined {
  try {
    const reading = report.read(output);
    const isSound = reading.findings.every(
      ({ file, message }) => typeof file === 'string' && typeof message === 'string',
    );
    return isSound ? reading : undefined;
  } catch (error) {
    trace(() => `cannot read the report: ${error}`);
    return undefined;
  }
}
