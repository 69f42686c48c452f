// `--live`: the hooks' output as it comes.
import type { Hook } from '../config/hook.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { RunEvent } from '../run/events.ts';
import { encodeText } from '../support/bytes.ts';
import { cleanLines, type Style, visible } from '../support/style.ts';
import { hookLabel } from '../support/wording.ts';
import type { ReportFormat } from './layout.ts';
import { LiveLines } from './live-lines.ts';
import type { Channel, Terminal } from './terminal.ts';
import { shortened, widthOf } from './width.ts';
import { inert } from './workflow-commands.ts';

type OutputEvent = Extract<RunEvent, { type: 'hook-output' }>;

const RESET = '\x1b[0m';
const ERASE_LINE = '\r\x1b[K';

export class LiveOutput {
  /** The hooks whose output a report need not repeat. */
  readonly shown = new Set<Hook>();
  private readonly channel: Channel;
  private readonly style: Style;
  private readonly streams = new Map<symbol, LiveLines>();
  private readonly hasAnnotations: boolean;
  private hasMarks = true;
  /** The line on which the cursor stands, if it is not ended yet. */
  private open: { stream: symbol; text: string } | undefined;

  constructor(
    private readonly terminal: Terminal,
    format: ReportFormat,
  ) {
    this.hasAnnotations = format === 'github';
    const isLog = format === 'text' || format === 'github';
    this.channel = terminal.channels[isLog ? 'stdout' : 'stderr'];
    this.style = isLog ? terminal.style : terminal.errorStyle;
  }

  /** Gives the event as the report should have it, without the output that was shown here. */
  take(event: RunEvent): RunEvent {
    if (event.type === 'hook-output') this.show(event);
    if (event.type === 'planned') this.hasMarks = this.terminal.isGithubLog || dueHooksOf(event.plan).length > 1;
    if (event.type !== 'group-finished') return event;
    const results = event.group.results.map((one) => (this.shown.has(one.hook) ? { ...one, output: '' } : one));
    return { ...event, group: { ...event.group, results } };
  }

  /** Makes room for other output. */
  endLine(): void {
    if (!this.open) return;
    this.write(endOf(this.open.text));
    this.open = undefined;
    this.terminal.progress.pause(false);
  }

  private show(event: OutputEvent): void {
    const { stream, bytes, isLast } = event;
    const lines = this.streams.get(stream) ?? new LiveLines(this.style.enabled);
    this.streams.set(stream, lines);
    if (bytes.length > 0) this.shown.add(event.hook);
    // A line that starts with a space gets no annotation from the matcher of actions/setup-node.
    const mark = this.hasMarks ? `${this.hasAnnotations ? ' ' : ''}${this.style.cyan(`[${nameOf(event)}]`)} ` : '';
    const finished = lines.add(bytes, isLast).map((line) => this.inert(mark + line));
    if (finished.length > 0) {
      const [first = '', ...others] = finished;
      this.draw(stream, first);
      this.endLine();
      this.write(others.map((line) => line + endOf(line)).join(''));
    }
    if (isLast) {
      this.streams.delete(stream);
      if (this.open?.stream === stream) this.endLine();
    } else if (this.streams.size === 1 && !this.terminal.isGithubLog && (this.channel.terminal || !lines.isRedrawn)) {
      // Half a line is shown only while no other process could break into it.
      const unfinished = lines.unfinished();
      if (unfinished) this.draw(stream, lines.isRedrawn ? this.fitted(mark + unfinished) : mark + unfinished);
    }
  }

  /** Makes the open line read `text`, by adding to it if that will do. */
  private draw(stream: symbol, text: string): void {
    const before = this.open?.stream === stream ? this.open.text : undefined;
    if (before !== undefined && text.startsWith(before)) this.write(text.slice(before.length));
    else if (before !== undefined && this.channel.terminal && this.fitted(before) === before)
      this.write((before.includes('\x1b') ? RESET : '') + ERASE_LINE + text);
    else {
      this.endLine();
      this.terminal.progress.pause(true);
      this.write(text);
    }
    this.open = { stream, text };
  }

  /** A line that has wrapped cannot be drawn over. */
  private fitted(line: string): string {
    const [plain, room] = [cleanLines(line, false), (this.channel.terminal?.columns || Infinity) - 1];
    return widthOf(plain) <= room ? line : shortened(plain, room);
  }

  private inert(line: string): string {
    return this.terminal.isGithubLog ? inert(line) : line;
  }

  private write(text: string): void {
    if (text) this.channel.write(encodeText(text));
  }
}

function nameOf({ project, hook }: OutputEvent): string {
  return visible(hookLabel(project.path, hook.id)).replaceAll('\n', ' ');
}

function endOf(line: string): string {
  return line.includes('\x1b') ? `${RESET}\n` : '\n';
}
