// Asks a program for its machine-readable report.
import { closeSync, openSync } from 'node:fs';
import type { Reading } from '../../findings/finding.ts';
import type { Output, Report, ReportRequest } from '../../findings/format.ts';
import type { ProcessOutcome } from '../../process/launcher.ts';
import { decodeBytes } from '../../support/bytes.ts';
import { bytesOrNothing, isFile, removeFile } from '../../support/disk.ts';
import type { Scratch } from '../../support/scratch.ts';
import { cleanLines } from '../../support/style.ts';
import { trace } from '../../support/trace.ts';

export interface Reporting extends Omit<ReportRequest, 'file'> {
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
 * Its `output` is what the program printed beside the report. Undefined if this version refuses the flags or has
 * another shape of report, so that it has to run without them.
 */
export async function runReporting({
  report,
  scratch,
  start,
  isOver,
  ...request
}: Reporting): Promise<(ProcessOutcome & { report?: Reading }) | undefined> {
  const [file, stdoutFile] = [scratch.path('report'), scratch.path('stdout')];
  const flags = report.flags({ ...request, file });
  // Apart, a warning cannot land in the middle of the report.
  const stdout = report.isBesideText ? undefined : openSync(stdoutFile, 'w');
  const outcome = await start(flags, stdout).finally(() => stdout !== undefined && closeSync(stdout));
  const [printed, written] = [stdoutFile, file].map(takeText);
  const asText = { ...outcome, output: (printed ?? '') + outcome.output };
  if (outcome.refusal || outcome.signal || isOver()) return asText;

  const plain = (text = ''): string => (report.isBesideText ? text : cleanLines(text, false));
  const isWhole = printed !== undefined && written !== undefined;
  const reading =
    isWhole && readOrNothing(report, { stdout: plain(printed), stderr: plain(outcome.output), file: written });
  if (!reading) return flags.length > 0 ? undefined : asText;
  const output = reading.rest.join('\n');
  const isRefused = output.trim() === '' || flags.some((flag) => output.includes(flag.replace(/^-+|=.*/gs, '')));
  if (outcome.exitCode !== 0 && reading.findings.length === 0 && flags.length > 0 && isRefused) return undefined;
  return { ...outcome, output, report: reading };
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
