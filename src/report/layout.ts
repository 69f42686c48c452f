import { eastAsianWidth } from 'get-east-asian-width';
import type { GroupResult, HookResult } from '../run/events.ts';
import { cleanOutput, type Paint, type Style, visible } from './style.ts';

export const HIDEABLE_STATUSES = ['passed', 'failed', 'skipped'] as const;
export type HideableStatus = (typeof HIDEABLE_STATUSES)[number];

export const REPORT_FORMATS = ['text', 'json', 'junit', 'github'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export interface LayoutOptions {
  /** Of every hook in the run: the longest sets the width. */
  names: string[];
  indent: string;
  hidden: HideableStatus[];
  quiet: boolean;
  verbose: boolean;
  style: Style;
}

const MIN_COLUMNS = 79;
const NO_FILES = '(no files to check)';
const STATUSES: Record<
  HookResult['status'],
  { label: string; color: 'green' | 'red' | 'cyan' | 'yellow'; hiddenAs?: HideableStatus }
> = {
  passed: { label: 'Passed', color: 'green', hiddenAs: 'passed' },
  cached: { label: 'Passed', color: 'green', hiddenAs: 'passed' },
  failed: { label: 'Failed', color: 'red', hiddenAs: 'failed' },
  skipped: { label: 'Skipped', color: 'cyan', hiddenAs: 'skipped' },
  'no-files': { label: 'Skipped', color: 'cyan', hiddenAs: 'skipped' },
  'dry-run': { label: 'Dry Run', color: 'yellow' },
};

/** Lays out the results of one priority group. */
export class GroupLayout {
  private readonly columns: number;

  constructor(private readonly options: LayoutOptions) {
    const longest = options.names.reduce((most, name) => Math.max(most, widthOf(visible(name))), 0);
    this.columns = Math.max(MIN_COLUMNS, options.indent.length + longest + `...${NO_FILES}Skipped`.length);
  }

  format({ results, sharedChanges }: GroupResult): string {
    const { indent, hidden, style } = this.options;
    const shown = results.filter((result) => this.shows(result));
    if (sharedChanges.length === 0) return shown.map((result) => this.entry(result, indent, indent, true)).join('');

    const ran = shown.filter(({ status }) => status === 'passed' || status === 'failed');
    const heading = hidden.includes('failed')
      ? ''
      : this.statusLine(indent, 'Files were modified by following hooks', 'failed');
    const bracketed = ran.map((result, i) => {
      const corner = i === 0 ? '┌' : i === ran.length - 1 ? '└' : '│';
      return this.entry(result, `${indent}  ${style.dim(corner)} `, `${indent}  ${style.dim('│')} `, false);
    });
    const rest = shown
      .filter((result) => !ran.includes(result))
      .map((result) => this.entry(result, indent, indent, false));
    return [heading, ...bracketed, ...rest].join('');
  }

  private shows({ status }: HookResult): boolean {
    const { hidden, quiet } = this.options;
    return !hidden.some((name) => name === STATUSES[status].hiddenAs) && (!quiet || status === 'failed');
  }

  private entry(result: HookResult, firstMargin: string, margin: string, isToBlame: boolean): string {
    const { style } = this.options;
    const { hook, status, exitCode, timedOutAfterMs } = result;
    const line = this.statusLine(firstMargin, visible(hook.name), status);
    const verbose = this.options.verbose || hook.verbose;
    const staged =
      result.stagedFiles && `${margin}${style.dim(`- fixed and staged: ${visible(result.stagedFiles.join(', '))}`)}\n`;
    if (status === 'skipped' || status === 'no-files' || !(verbose || status === 'failed'))
      return line + (staged ?? '');

    const description = hook.description?.trim().split('\n')[0]?.trim().replace(/\.$/, '');
    const facts = [
      `hook id: ${hook.id}`,
      hook.alias && hook.alias !== hook.id && `hook alias: ${hook.alias}`,
      description && `description: ${description}`,
      verbose && `duration: ${(result.durationMs / 1000).toFixed(2)}s`,
      timedOutAfterMs ? `timed out after ${timedOutAfterMs / 1000}s` : exitCode !== 0 && `exit code: ${exitCode}`,
      isToBlame && result.modifiedFiles.length > 0 && 'files were modified by this hook',
    ].flatMap((fact) => (fact ? `${margin}${style.dim(`- ${visible(fact)}`)}\n` : []));
    return line + facts.join('') + (staged ?? '') + this.quote(result.output, margin);
  }

  private quote(output: string, margin: string): string {
    const { style } = this.options;
    const text = cleanOutput(output, style.enabled);
    if (text === '') return '';
    const outputMargin = margin.includes('│') ? margin : `${margin}  `;
    const lines = ['', ...text.split('\n')].map((line) => (line ? outputMargin + line : margin.trimEnd()));
    return `${lines.join('\n')}${text.includes('\x1b') ? '\x1b[0m' : ''}\n`;
  }

  private statusLine(margin: string, name: string, status: HookResult['status']): string {
    const { style } = this.options;
    const { label, color } = STATUSES[status];
    const note = status === 'no-files' ? NO_FILES : status === 'cached' ? '(cached)' : '';
    const used = margin.replace(/\x1b\[\d+m/g, '').length + widthOf(name) + note.length + label.length;
    const paint: Paint = style[color];
    return `${margin}${name}${style.green('.'.repeat(Math.max(0, this.columns - used)))}${note}${style.inverse(paint(label))}\n`;
  }
}

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  // The presentation selector widens the symbol before it; other marks and joiners take no room.
  const letters = text.replace(/\p{Emoji}\ufe0f/gu, '  ').replace(/[\p{M}\p{Cf}]/gu, '');
  return [...letters].reduce((width, char) => width + eastAsianWidth(char.codePointAt(0) ?? 0), 0);
}
