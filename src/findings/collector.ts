// Gathers the findings of one hook's processes, and notes whatever they do not explain.
import { addIfNew } from '../support/collections.ts';
import { cleanLines } from '../support/style.ts';
import { withinTime } from '../support/watchdog.ts';
import type { Coverage, Finding, Reading } from './finding.ts';
import type { Format } from './format.ts';
import { Locator, type Site } from './locate.ts';
import { type Cursor, isSummary, readText } from './text.ts';
import { areOfTsc, TSC_ENDINGS } from './tsc.ts';
import { mentionIn, USUAL_FORMS } from './usual-forms.ts';

export interface Ended {
  exitCode: number;
  /** What it printed. With a `report`, what it printed beside that. */
  output: string;
  report?: Reading | undefined;
  /** Where it ran. */
  directory: string;
  files: string[];
  signal?: string | undefined;
  isCutShort?: boolean;
  /** Its flags keep its exit code at 0, whatever it finds. */
  failsByFindings?: boolean | undefined;
}

/** From here on, shells use exit codes for a program that is missing or was killed. */
const FIRST_CRASH_CODE = 126;
const MAX_READING_MS = 20_000;
/** Each line costs several looks at the disk. */
const MAX_MENTIONS = 30_000;
const MAX_QUOTED_LENGTH = 100;

export class Collector {
  readonly findings: Finding[] = [];
  readonly coverage: Coverage = { remarks: [], exitCodes: [] };
  private readonly locator: Locator;
  private readonly seen = new Set<string>();

  constructor(
    private readonly format: Format,
    site: Site,
    private readonly hasColor: boolean,
  ) {
    this.locator = new Locator(site);
  }

  /** Gives what people are shown of the process, and its verdict. */
  add(ended: Ended): Pick<Ended, 'output' | 'exitCode'> {
    const { output, report, directory, files: given } = ended;
    const { format, locator } = this;
    const isFile = (name: string): boolean => locator.isFile(name, directory);
    const isBesideText = report && format.report?.isBesideText;
    const printed: Reading = isBesideText
      ? { findings: [], rest: report.remarks ?? [] }
      : this.readText(output, { isFile, given });
    const rest = printed.rest.filter((line) => !format.noise?.test(line));
    const reported = [...(report?.findings ?? []), ...printed.findings];
    const failsByFindings = ended.failsByFindings || (report && format.report?.alwaysPasses);
    const hasFound = report ? reported.length > 0 : output.trim() !== '';
    const exitCode = ended.exitCode || (failsByFindings && hasFound ? 1 : 0);
    const mentions = (exitCode !== 0 && !report ? rest.slice(0, MAX_MENTIONS) : []).flatMap(
      (line) => mentionIn(line, isFile) ?? [],
    );

    const wording = { hasColor: this.hasColor, quotesLines: format.report?.quotesLines };
    const [worded, outside]: [string[], string[]] = [[], []];
    for (const [i, one] of [...reported, ...mentions].entries()) {
      const found = locator.locate(one, directory, wording);
      if (typeof found === 'string') outside.push(cleanLines(found, false));
      else if (!this.keep({ ...found, rule: found.rule ?? format.rule })) continue;
      if (i < (report?.findings.length ?? 0)) worded.push(typeof found === 'string' ? found : found.text);
    }

    const left = rest.filter((line) => !isSummary(line, reported.length));
    for (const line of report ? left : []) this.coverage.remarks.push(locator.withoutRoot(line));
    const isIncomplete = Boolean(ended.isCutShort || report?.isIncomplete || printed.isIncomplete);
    const strays = [...outside, ...(report ? [] : left)];
    if (exitCode !== 0) this.account({ ...ended, exitCode }, { findings: reported, rest: strays, isIncomplete });
    const shown = report && !isBesideText ? [...worded, output].filter(Boolean).join('\n') : output;
    return { output: report && shown ? `${shown}\n` : shown, exitCode };
  }

  private doubt(reason: string): void {
    this.coverage.doubt ??= reason;
  }

  /** The user's own pattern may never finish. */
  private readText(output: string, files: Pick<Cursor, 'isFile' | 'given'>): Reading {
    const tooSlow = new Error();
    try {
      const read = () => readText(output, this.format.forms ?? USUAL_FORMS, files);
      return output.trim() === '' ? { findings: [], rest: [] } : withinTime(MAX_READING_MS, read, () => tooSlow);
    } catch (error) {
      if (error !== tooSlow && !(error instanceof RangeError)) throw error;
      this.doubt('reading its output took too long');
      return { findings: [], rest: [] };
    }
  }

  /** Cargo reports a fault for each target that has it, and tsc for each project. Without a column, two may be meant. */
  private keep(finding: Finding): boolean {
    const { file, line, column, rule, message } = finding;
    const isFirst = !column || addIfNew(this.seen, JSON.stringify([file, line, column, rule, message]));
    if (isFirst) this.findings.push(finding);
    return isFirst;
  }

  private account({ exitCode, signal }: Ended, { findings, rest: [stray], isIncomplete }: Reading): void {
    const { exitCodes, stopsAt = () => false } =
      !this.format.exitCodes && areOfTsc(findings) ? TSC_ENDINGS : this.format;
    if (signal) this.doubt(`it was killed by ${signal}`);
    if (findings.length === 0) this.doubt('it failed without a finding that names a file and a line');
    if (isIncomplete || findings.some(stopsAt)) this.doubt('it stopped before it had checked everything');
    if (exitCodes ? !exitCodes.includes(exitCode) : exitCode >= FIRST_CRASH_CODE)
      this.doubt(`exit code ${exitCode} means more than findings`);
    if (stray !== undefined) this.doubt(strayLine(stray));
    if (!exitCodes) this.coverage.exitCodes.push(exitCode);
  }
}

export function strayLine(text: string): string {
  const [line = ''] = text.trim().split('\n');
  const quoted = line.length > MAX_QUOTED_LENGTH ? `${line.slice(0, MAX_QUOTED_LENGTH)}…` : line;
  return `it printed \`${quoted}\`, which is no finding in a file of the repository`;
}
