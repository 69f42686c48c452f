import type { Hook } from '../config/hook.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { Plan, PlannedHook, ProjectPlan } from '../plan/plan.ts';
import { type GroupResult, hasFailed, hasWarned, type RunEvent } from '../run/events.ts';
import { isSwitchedOn } from '../support/environment.ts';
import { linePieces } from '../support/pieces.ts';
import { visible } from '../support/style.ts';
import { countOf } from '../support/wording.ts';
import type { Project } from '../workspace/workspace.ts';
import { GroupLayout, type Hiding, type LayoutOptions } from './layout.ts';
import type { Level } from './record.ts';
import type { Piece, Terminal } from './terminal.ts';
import { shortened } from './width.ts';

interface Section {
  groups: GroupResult[];
  finished: boolean;
}

const CI_HINT = `
hint: Hooks changed files, so the commit lacks the fixes shown below.
Run \`prek run --all-files\` in your own clone, and commit the result.
After \`prek install\`, the hooks run on each commit.

`;

const NO_DIFF = `Hooks changed files, but there is no diff to show.
Git sees none for an untracked file, or for a change that was staged, or that only brought a file back to its staged content.
`;

/** prek's report. Projects appear in the plan's order, however they finish. */
export class TextReporter {
  private sections = new Map<Project, Section>();
  private layout: GroupLayout | undefined;
  private hasHeadings = false;
  /** What had no files, if that is left to one line. */
  private folded = '';
  private readonly done = new Set<Hook>();
  private hooksToDo = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly hiddenIn: Hiding,
    /** Off when standard output has another format; warnings and progress are still shown. */
    private readonly showsResults = true,
  ) {}

  handle = (given: RunEvent): void => {
    const { terminal } = this;
    const event = terminal.live?.take(given) ?? given;
    this.count(event);
    if (!this.showsResults && ['group-finished', 'project-finished', 'diff'].includes(event.type)) return;
    switch (event.type) {
      case 'error':
        terminal.complain('error', event.warning);
        break;
      case 'warning':
        terminal.warn(event.warning);
        break;
      case 'alert':
        terminal.complain('warning', event.warning);
        break;
      case 'note':
        terminal.note(`${event.text}\n`);
        break;
      case 'planned':
        this.begin(event.plan);
        break;
      case 'hook-started':
        if (event.hook.interactive) terminal.lend();
        else terminal.progress.begin(event.hook, this.labelOf(event));
        break;
      case 'hook-progress':
        terminal.progress.update(
          event.hook,
          `${this.labelOf(event)} (${event.done}${event.total ? `/${event.total}` : ''})`,
        );
        break;
      case 'hook-ended':
        if (event.hook.interactive) terminal.takeBack();
        else terminal.progress.end(event.hook);
        break;
      case 'base-started':
        terminal.progress.begin(event.hook, `${this.labelOf(event)} (on the base)`);
        break;
      case 'base-ended':
        terminal.progress.end(event.hook);
        break;
      case 'group-finished':
        // A heading shows the project's verdict, so under one the groups have to wait for it.
        if (this.hasHeadings) this.sections.get(event.project)?.groups.push(event.group);
        else terminal.printImportant(this.format(event.project, [event.group]));
        break;
      case 'project-finished':
        this.finish(event.project);
        break;
      case 'diff':
        if (isSwitchedOn('CI') && event.diff && !event.undone) terminal.printImportant(CI_HINT);
        terminal.printImportant(diffPieces(event.diff, event.undone));
        break;
    }
  };

  /** A cached hook never starts, and one whose fixes are staged starts twice. */
  private count(event: RunEvent): void {
    if (event.type === 'planned') this.hooksToDo = dueHooksOf(event.plan).length;
    else if (event.type === 'hook-started') this.done.delete(event.hook);
    else if (event.type === 'hook-ended') this.done.add(event.hook);
    else if (event.type === 'group-finished')
      for (const { hook, status } of event.group.results) if (status === 'cached') this.done.add(hook);
    this.terminal.progress.count(this.done.size, this.hooksToDo);
  }

  private labelOf({ project, hook }: { project: Project; hook: Hook }): string {
    return this.hasHeadings ? `${titleOf(project.path)}: ${hook.name}` : hook.name;
  }

  private begin({ projects }: Plan): void {
    this.sections = new Map(projects.map(({ project }) => [project, { groups: [], finished: false }]));
    this.hasHeadings = projects.some(({ project }) => project.path !== '.');
    const folds = this.terminal.isScreen && this.terminal.options.verbose === 0;
    this.folded = folds
      ? idleIn(
          projects.filter(({ project }) => !this.hiddenIn(project).includes('skipped')),
          projects.length === 1,
        )
      : '';
    const names = projects.flatMap(({ groups }) => groups.flat().map(({ hook }) => hook.name));
    this.layout = layoutOn(this.terminal, { names, folds }, this.hasHeadings);
  }

  private finish(project: Project): void {
    const own = this.sections.get(project);
    if (own) own.finished = true;
    for (const [next, { groups, finished }] of this.sections) {
      if (!finished) return;
      this.sections.delete(next);
      const level = groups.some(hasFailed) ? 'error' : groups.some(hasWarned) ? 'warning' : undefined;
      this.terminal.printImportant(headed(projectHeading(next.path, level, this.terminal), this.format(next, groups)));
    }
    if (this.folded && this.layout) this.terminal.print(this.layout.foldLine(this.folded));
  }

  private *format(project: Project, groups: GroupResult[]): Generator<Piece> {
    for (const group of groups) yield* this.layout?.format(group, this.hiddenIn(project)) ?? [];
  }
}

export function layoutOn(
  terminal: Terminal,
  chosen: Pick<LayoutOptions, 'names' | 'folds'>,
  hasHeadings: boolean,
): GroupLayout {
  const { style, options, linker } = terminal;
  return new GroupLayout({
    ...chosen,
    indent: hasHeadings ? '  ' : '',
    quiet: options.quiet > 0,
    verbose: options.verbose > 0,
    maxColumns: terminal.columns('stdout'),
    style,
    linker,
  });
}

export function projectHeading(path: string, level: Level | undefined, terminal: Terminal): string {
  const { style } = terminal;
  const mark = level === 'error' ? style.red('×') : level ? style.yellow('!') : style.green('✓');
  const title = shortened(visible(titleOf(path)), terminal.columns('stdout') - 2);
  return `${mark} ${style.bold(style.cyan(title))}\n`;
}

/** Nothing, if the body is empty. */
export function* headed(heading: string, body: Generator<Piece>): Generator<Piece> {
  const first = body.next();
  if (first.done) return;
  yield* [heading, first.value];
  yield* body;
}

export function* diffPieces(diff: string, isUndone: boolean): Generator<Piece> {
  if (diff === '') return yield NO_DIFF;
  yield isUndone ? 'Changes that hooks would make:' : 'All changes made by hooks:';
  for (const piece of linePieces(diff)) yield `\n${piece}`;
}

function titleOf(path: string): string {
  return path === '.' ? '<workspace>' : path;
}

function hooksOf({ groups }: ProjectPlan): PlannedHook[] {
  return groups.flat();
}

/** Counts the projects in which no hook has files, and such hooks in the other projects. */
function idleIn(projects: ProjectPlan[], isAlone: boolean): string {
  const isIdle = ({ skipReason }: PlannedHook): boolean => skipReason === 'no-files';
  const shown = isAlone ? projects : projects.filter((project) => !hooksOf(project).every(isIdle));
  const counts = { project: projects.length - shown.length, hook: shown.flatMap(hooksOf).filter(isIdle).length };
  return Object.entries(counts)
    .flatMap(([noun, count]) => (count > 0 ? countOf(count, noun) : []))
    .join(' and ');
}
