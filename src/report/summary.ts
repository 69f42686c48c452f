// The end of a run of several projects, whose failures and warnings may have scrolled away.
import { type Style, visible } from '../support/style.ts';
import { countOf } from '../support/wording.ts';
import { commandLines } from './command-line.ts';
import type { ShownResult } from './layout.ts';
import { shortened, widthOf } from './width.ts';

interface Failure {
  selector: string;
  result: ShownResult;
  /** Files changed while it ran beside others. */
  sharesBlame: boolean;
}

export interface Summary {
  failures: Failure[];
  warnings: Failure[];
  passed: number;
  /** Hooks that `fail_fast` kept from running. */
  cancelled: number;
  fixedFiles: string[];
  /** `unstaged` fixes are on the disk, where a run of the staged files will not see them. */
  fixes: keyof typeof FIX_HEADINGS;
  /** The words of the command that runs the failures again, if that is known. */
  command: string[];
}

export interface SummaryOptions {
  style: Style;
  columns: number;
  verbose: boolean;
}

const MAX_FILES = 8;
const FIX_HEADINGS = {
  kept: 'Fixed:',
  unstaged: 'Fixed, for you to review and stage:',
  undone: 'Would be fixed:',
  unsure: 'Fixed, but see the warning above:',
};

export function formatSummary(summary: Summary, options: SummaryOptions): string {
  const lines = [
    countsLine(summary, options.style),
    ...failureLines(summary, options),
    ...fixLines(summary, options),
    ...repeatLines(summary, options),
  ];
  return `\n${lines.join('\n')}\n`;
}

function countsLine({ failures, warnings, passed, cancelled }: Summary, style: Style): string {
  const warned = failures.length > 0 ? warnings.length : countOf(warnings.length, 'hook');
  const counts = [
    failures.length > 0 && style.bold(style.red(`${countOf(failures.length, 'hook')} failed`)),
    warnings.length > 0 && style.bold(style.yellow(`${warned} warned`)),
    passed > 0 && `${passed} passed`,
    cancelled > 0 && `${cancelled} not run`,
  ];
  return counts.filter(Boolean).join(', ');
}

/** A selector is never cut. The reasons go if there is no room for them. */
function failureLines({ failures, warnings }: Summary, { style, columns }: SummaryOptions): string[] {
  const rows = [...failures, ...warnings].map((failure) => ({
    mark: failure.result.isWarning ? style.yellow('!') : style.red('×'),
    name: oneLine(failure.selector),
    reason: reasonFor(failure),
  }));
  const widest = Math.max(...rows.map(({ name }) => widthOf(name)));
  const hasRoom = rows.every(({ reason }) => widthOf(`  × ${' '.repeat(widest)}  ${reason}`) <= columns);
  return rows.map(({ mark, name, reason }) => {
    const rest = hasRoom ? `${' '.repeat(widest - widthOf(name))}  ${style.dim(reason)}` : '';
    return `  ${mark} ${name}${rest}`;
  });
}

function reasonFor({ result: { timedOutAfterMs, modifiedFiles, exitCode, baseline }, sharesBlame }: Failure): string {
  if (timedOutAfterMs !== undefined) return 'timed out';
  if (sharesBlame && exitCode === 0) return 'its group modified files';
  if (modifiedFiles.length > 0 && !sharesBlame) return `modified ${countOf(modifiedFiles.length, 'file')}`;
  return baseline && 'base' in baseline && !baseline.unsure
    ? countOf(baseline.new, 'new finding')
    : `exit code ${exitCode}`;
}

function fixLines({ fixedFiles, fixes }: Summary, { style, columns, verbose }: SummaryOptions): string[] {
  if (fixedFiles.length === 0) return [];
  const shown = verbose || fixedFiles.length <= MAX_FILES + 1 ? fixedFiles : fixedFiles.slice(0, MAX_FILES);
  const more = fixedFiles.length - shown.length;
  return [
    style.bold(FIX_HEADINGS[fixes]),
    ...shown.map((file) => `  ${style.yellow('~')} ${shortened(oneLine(file), columns - 4)}`),
    ...(more > 0 ? [`    ${style.dim(`and ${more} more`)}`] : []),
  ];
}

function repeatLines({ failures, warnings, command }: Summary, { style, columns }: SummaryOptions): string[] {
  if (failures.length === 0 || command.length === 0) return [];
  const [pronoun, noun] = failures.length === 1 ? ['it', 'the failure'] : ['them', 'the failures'];
  return [
    style.bold(`To run ${warnings.length > 0 ? noun : pronoun} again:`),
    ...commandLines(command, columns - 2).map((line) => `  ${style.cyan(line)}`),
  ];
}

function oneLine(text: string): string {
  return visible(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}
