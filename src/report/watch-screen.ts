// `prek watch` on a terminal: what fails now. It has the alternate screen, which no resizing can garble.
import { encodeText } from '../support/bytes.ts';
import type { Diagnostic } from '../support/errors.ts';
import { cleanOutput, makeStyle, type Paint, type Style, visible } from '../support/style.ts';
import { countOf } from '../support/wording.ts';
import type { RoundEvent, Verdict, WatchEvent, WatchState } from '../watch/events.ts';
import { baselineLines } from './baseline.ts';
import { formatDiagnostic } from './diagnostic.ts';
import type { Linker } from './links.ts';
import { describeLeft, PAUSES } from './watch-wording.ts';
import { shortened, widthOf, wrapped } from './width.ts';

const [ENTER, LEAVE] = ['\x1b[?1049h', '\x1b[?1049l'];
const [HOME, CLEAR_LINE, CLEAR_BELOW] = ['\x1b[H', '\x1b[2K', '\x1b[J'];
/** The most of the screen that remarks take from failures. */
const FOOTER_SHARE = 1 / 3;

export class WatchScreen {
  private state: WatchState = 'checking';
  private plan: Extract<RoundEvent, { type: 'planned' }> | undefined;
  private verdicts = new Map<string, Verdict>();
  private fault: Diagnostic | undefined;
  private readonly alerts = new Map<string, Diagnostic>();
  private shown = '';

  constructor(
    private readonly screen: NodeJS.WriteStream,
    private readonly style: Style,
    private readonly linker?: Linker,
  ) {
    screen.write(ENTER);
    screen.on('resize', this.redraw);
    process.on('SIGCONT', this.redraw);
    this.draw();
  }

  readonly handle = (event: WatchEvent): void => {
    if (event.type === 'state') this.state = event.state;
    else if (event.type === 'verdict') this.verdicts.set(event.verdict.key, event.verdict);
    else if (event.type === 'alert') this.alerts.set(event.warning.message, event.warning);
    else {
      this.plan = event.type === 'planned' ? event : undefined;
      this.fault = event.type === 'fault' ? event.fault : undefined;
      this.verdicts = new Map([...this.verdicts].filter(([key]) => this.plan?.due.includes(key)));
    }
    this.draw();
  };

  close(): void {
    this.screen.off('resize', this.redraw).write(LEAVE);
    process.off('SIGCONT', this.redraw);
  }

  private readonly redraw = (): void => {
    this.shown = '';
    this.draw();
  };

  private draw(): void {
    const text = `${HOME}${this.lines()
      .map((line) => `${CLEAR_LINE}${line}\n`)
      .join('')}${CLEAR_BELOW}`;
    if (text !== this.shown) this.screen.write(encodeText(text));
    this.shown = text;
  }

  private lines(): string[] {
    const { style, plan, fault, rows } = this;
    const failures = (plan?.due ?? [])
      .flatMap((key) => this.verdicts.get(key) ?? [])
      .filter(({ status }) => status === 'failed' || status === 'warned');
    const head = this.paragraph(...this.headline(failures));
    const remarks = [
      ...[...this.alerts.values(), ...(plan?.warnings ?? [])].flatMap((one) => this.diagnostic('warning', one)),
      ...describeLeft(plan?.left ?? []).flatMap((line) => this.paragraph(line, style.dim)),
    ];
    const blocks = fault ? [this.diagnostic('error', fault)] : failures.map((failure) => this.block(failure));
    const footerRows = Math.max(Math.floor(rows * FOOTER_SHARE), rows - head.length - blocks.flat().length - 1);
    const footer = this.cut(remarks.length > 0 ? ['', ...remarks] : [], footerRows);
    const room = rows - head.length - footer.length - 1;
    const body = blocks.length > 0 ? ['', ...this.cut(this.shared(blocks, room), room)] : [];
    return [...head, ...body, ...footer].slice(0, rows);
  }

  private headline(failures: Verdict[]): [string, Paint] {
    const { state, style, plan } = this;
    if (state === 'shelved' || state === 'abandoned') return [PAUSES[state], style.yellow];
    if (state === 'checking' || plan?.due.some((key) => !this.verdicts.has(key))) return ['Checking…', style.cyan];
    if (!plan) return ['Nothing can be checked', style.red];
    if (plan.fileCount === 0) return ['Nothing to commit. Watching for saves', style.dim];
    const files = countOf(plan.fileCount, 'changed file');
    if (plan.due.length === 0) return [`No hook to run on ${files}`, style.dim];
    const failed = failures.filter(({ status }) => status === 'failed').length;
    const hooks = countOf(plan.due.length, 'hook');
    return failed > 0
      ? [`${failed} of ${hooks} failed on ${files}`, style.red]
      : [`${hooks} passed on ${files}`, style.green];
  }

  private block({ label, status, output, files, findings, baseline }: Verdict): string[] {
    const { style } = this;
    const paint = status === 'failed' ? style.red : style.yellow;
    const said = (cleanOutput(output, false) || files.join('\n')).split('\n').filter((line) => line.trim());
    const details = [...said, ...baselineLines(baseline)];
    const linked = this.linker?.(findings) ?? ((_: string, shown: string) => shown);
    const heading = this.fitted(`${status === 'failed' ? '×' : '!'} ${label.replaceAll('\n', ' ')}`);
    // Lines beyond the screen are only counted.
    const fitted = details.map((line, i) => (i < this.rows ? linked(line, this.fitted(`  ${line}`)) : ''));
    return [paint(style.bold(heading)), ...fitted];
  }

  private diagnostic(level: 'error' | 'warning', diagnostic: Diagnostic): string[] {
    const paint = level === 'error' ? this.style.red : this.style.yellow;
    const [first = '', ...rest] = formatDiagnostic(level, diagnostic, makeStyle(false)).trimEnd().split('\n');
    // An excerpt keeps its columns.
    const others = rest.flatMap((line) => (line.startsWith('hint') ? this.paragraph(line) : this.fitted(line)));
    return [...this.paragraph(first, paint), ...others];
  }

  /** The longest blocks give up their ends first. */
  private shared(blocks: string[][], room: number): string[] {
    const heightAt = (most: number): number => blocks.reduce((sum, { length }) => sum + Math.min(length, most), 0);
    let most = room;
    while (most > 1 && heightAt(most) > room) most--;
    return blocks.flatMap((block) => this.cut(block, most));
  }

  private cut(lines: string[], room: number): string[] {
    if (lines.length <= room || room < 2) return lines.slice(0, Math.max(0, room));
    return [...lines.slice(0, room - 1), this.style.dim(this.fitted(`  … ${lines.length - room + 1} more lines`))];
  }

  private paragraph(text: string, paint: Paint = String): string[] {
    return wrapped(visible(text).split(/\s+/), this.columns).map((line) => paint(this.fitted(line)));
  }

  /** Tools align their columns with runs of spaces, which go first. */
  private fitted(line: string): string {
    const plain = visible(line).replaceAll('\t', '  ');
    return widthOf(plain) <= this.columns ? plain : shortened(plain.replace(/(?<=\S) {2,}/g, ' '), this.columns);
  }

  /** The last one is the cursor's. */
  private get rows(): number {
    return Math.max(1, (this.screen.rows || 24) - 1);
  }

  private get columns(): number {
    return this.screen.columns || 80;
  }
}
