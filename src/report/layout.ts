import type { Hook } from '../config/hook.ts';
import type { HideableStatus } from '../config/names.ts';
import type { HookResult } from '../run/events.ts';
import { linePieces } from '../support/pieces.ts';
import { cleanOutput, type Paint, type Style, visible } from '../support/style.ts';
import type { Project } from '../workspace/workspace.ts';
import { baselineLines } from './baseline.ts';
import type { Linker } from './links.ts';
import type { Piece } from './terminal.ts';
import { shortened, widthOf, wrapped } from './width.ts';

/** What the text report leaves out of a project. */
export type Hiding = (project: Project) => HideableStatus[];

export const REPORT_FORMATS = ['text', 'json', 'junit', 'github', 'sarif'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** A result that was read from a report knows less of its hook. */
export interface ShownResult extends Omit<HookResult, 'hook'> {
  hook: Hook | Pick<Hook, 'id' | 'name' | 'alias' | 'description' | 'verbose'>;
}

export interface LayoutOptions {
  /** Of every hook in the run: the longest sets the width. */
  names: string[];
  indent: string;
  quiet: boolean;
  verbose: boolean;
  /** Hooks with no files are left to one line at the end. */
  folds: boolean;
  /** Of the terminal. */
  maxColumns: number;
  style: Style;
  linker?: Linker | undefined;
}

const MIN_COLUMNS = 79;
const NO_FILES = '(no files to check)';
const SHARED_CHANGES = 'Files were modified by following hooks';
const MIN_DOTS = 3;
type Verdict = HookResult['status'] | 'warning';
const STATUSES: Record<
  Verdict,
  { label: string; color: 'green' | 'red' | 'cyan' | 'yellow'; hiddenAs?: HideableStatus }
> = {
  passed: { label: 'Passed', color: 'green', hiddenAs: 'passed' },
  cached: { label: 'Passed', color: 'green', hiddenAs: 'passed' },
  failed: { label: 'Failed', color: 'red', hiddenAs: 'failed' },
  warning: { label: 'Warning', color: 'yellow' },
  skipped: { label: 'Skipped', color: 'cyan', hiddenAs: 'skipped' },
  'no-files': { label: 'Skipped', color: 'cyan', hiddenAs: 'skipped' },
  condition: { label: 'Skipped', color: 'cyan', hiddenAs: 'skipped' },
  'dry-run': { label: 'Dry Run', color: 'yellow' },
};

/** Lays out the results of one priority group. */
export class GroupLayout {
  private readonly columns: number;

  constructor(private readonly options: LayoutOptions) {
    const longest = options.names.reduce((most, name) => Math.max(most, widthOf(visible(name))), 0);
    const wanted = options.indent.length + longest + MIN_DOTS + `${NO_FILES}Skipped`.length;
    this.columns = Math.min(Math.max(MIN_COLUMNS, wanted), options.maxColumns);
  }

  /** No piece is empty. */
  *format(
    { results, sharedChanges }: { results: ShownResult[]; sharedChanges: string[] },
    hidden: HideableStatus[],
  ): Generator<Piece> {
    const { indent, style } = this.options;
    const shown = results.filter((result) => this.shows(result, hidden));
    const isShared = sharedChanges.length > 0;
    const ran = shown.filter(({ status }) => isShared && (status === 'passed' || status === 'failed'));
    if (isShared && !hidden.includes('failed')) {
      const isNarrow = `${indent}${SHARED_CHANGES}...Failed`.length > this.columns;
      yield this.statusLine(indent, isNarrow ? 'Files were modified by' : SHARED_CHANGES, 'failed');
    }
    for (const [i, result] of ran.entries()) {
      const corner = i === 0 ? '┌' : i === ran.length - 1 ? '└' : '│';
      yield* this.entry(result, `${indent}  ${style.dim(corner)} `, `${indent}  ${style.dim('│')} `, false);
    }
    for (const result of shown) if (!ran.includes(result)) yield* this.entry(result, indent, indent, !isShared);
  }

  /** The line that stands for what was folded. */
  foldLine(what: string): string {
    return this.statusLine('', what, 'no-files');
  }

  private shows({ status }: ShownResult, hidden: HideableStatus[]): boolean {
    const { quiet, folds } = this.options;
    if (folds && status === 'no-files') return false;
    return !hidden.some((name) => name === STATUSES[status].hiddenAs) && (!quiet || status === 'failed');
  }

  private *entry(result: ShownResult, firstMargin: string, margin: string, isToBlame: boolean): Generator<Piece> {
    yield this.heading(result, firstMargin, margin, isToBlame);
    if (this.isDetailed(result)) yield* this.quote(result, margin);
  }

  private isDetailed({ hook, status }: ShownResult): boolean {
    return status === 'failed' || (STATUSES[status].hiddenAs !== 'skipped' && (this.options.verbose || hook.verbose));
  }

  private heading(result: ShownResult, firstMargin: string, margin: string, isToBlame: boolean): string {
    const { hook, status, exitCode, timedOutAfterMs } = result;
    const line = this.statusLine(firstMargin, visible(hook.name), result.isWarning ? 'warning' : status);
    if (status === 'condition') return line + this.fact(result.reason ?? '', margin);
    if (status === 'dry-run' && result.reason) return line + this.fact(`runs because ${result.reason}`, margin);
    const verbose = this.options.verbose || hook.verbose;
    const staged = result.stagedFiles && this.fact(`fixed and staged: ${result.stagedFiles.join(', ')}`, margin);
    const compared = baselineLines(result.baseline).map((text) => this.fact(text, margin));
    const ending = compared.join('') + (staged ?? '');
    if (!this.isDetailed(result)) return line + ending;

    const description = hook.description?.trim().split('\n')[0]?.trim().replace(/\.$/, '');
    const facts = [
      `hook id: ${hook.id}`,
      hook.alias && hook.alias !== hook.id && `hook alias: ${hook.alias}`,
      description && `description: ${description}`,
      verbose && `duration: ${(result.durationMs / 1000).toFixed(2)}s`,
      timedOutAfterMs ? `timed out after ${timedOutAfterMs / 1000}s` : exitCode !== 0 && `exit code: ${exitCode}`,
      isToBlame && result.modifiedFiles.length > 0 && 'files were modified by this hook',
    ].flatMap((fact) => (fact ? this.fact(fact, margin) : []));
    return line + facts.join('') + ending;
  }

  private fact(text: string, margin: string): string {
    const { style, maxColumns } = this.options;
    return wrapped(visible(text).split(' '), maxColumns - marginWidth(margin) - 2)
      .map((line, i) => `${margin}${style.dim(`${i === 0 ? '-' : ' '} ${line}`)}\n`)
      .join('');
  }

  private *quote({ hook, output, findings = [] }: ShownResult, margin: string): Generator<Piece> {
    const text = cleanOutput(output, this.options.style.enabled);
    if (text === '') return;
    const [outputMargin, blank] = [margin.includes('│') ? margin : `${margin}  `, margin.trimEnd()];
    // A linter may annotate on purpose. What a builtin says is our own word, with names in it.
    const isOurs = !('source' in hook) || hook.source.kind === 'builtin' || ['fail', 'pygrep'].includes(hook.language);
    const linked = this.options.linker?.(findings) ?? String;
    let before = blank;
    for (const piece of linePieces(text)) {
      const lines = piece.split('\n').map((line) => (line ? outputMargin + linked(line) : blank));
      const quoted = `${before}\n${lines.join('\n')}`;
      yield isOurs ? quoted : { verbatim: quoted };
      before = '';
    }
    yield text.includes('\x1b') ? '\x1b[0m\n' : '\n';
  }

  private statusLine(margin: string, fullName: string, status: Verdict): string {
    const { style } = this.options;
    const { label, color } = STATUSES[status];
    const room = this.columns - marginWidth(margin) - label.length;
    // Only a terminal's edge cuts a name, and the note gives way first.
    const isCramped = this.columns === this.options.maxColumns;
    const name = isCramped ? shortened(fullName, room - MIN_DOTS) : fullName;
    const notes = status === 'no-files' ? [NO_FILES, '(no files)'] : status === 'cached' ? ['(cached)'] : [];
    const note = notes.find(({ length }) => !isCramped || widthOf(name) + MIN_DOTS + length <= room) ?? '';
    const dots = '.'.repeat(Math.max(0, room - widthOf(name) - note.length));
    const paint: Paint = style[color];
    return `${margin}${name}${style.green(dots)}${note}${style.inverse(paint(label))}\n`;
  }
}

function marginWidth(margin: string): number {
  return margin.replace(/\x1b\[\d+m/g, '').length;
}
