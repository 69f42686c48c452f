import type { Hook } from '../config/hook.ts';
import type { Plan } from '../plan/plan.ts';
import { type GroupResult, hasFailed, type RunEvent } from '../run/events.ts';
import { isSwitchedOn } from '../support/environment.ts';
import type { Project } from '../workspace/workspace.ts';
import { GroupLayout, type HideableStatus } from './layout.ts';
import { visible } from './style.ts';
import type { Terminal } from './terminal.ts';

interface Section {
  groups: GroupResult[];
  finished: boolean;
}

const CI_HINT = `
hint: Some hooks made changes to the files.
If you are seeing this message in CI, reproduce locally with: \`prek run --all-files\`
To run prek as part of Git workflow, use \`prek install\` to set up Git shims.

`;

/** prek's report. Projects appear in the plan's order, however they finish. */
export class TextReporter {
  private sections = new Map<Project, Section>();
  private layout: GroupLayout | undefined;
  private hasHeadings = false;

  constructor(
    private readonly terminal: Terminal,
    private readonly hidden: HideableStatus[],
    /** Off when standard output has another format; warnings and progress are still shown. */
    private readonly showsResults = true,
  ) {}

  handle = (event: RunEvent): void => {
    const { terminal } = this;
    if (!this.showsResults && ['group-finished', 'project-finished', 'diff'].includes(event.type)) return;
    switch (event.type) {
      case 'objection':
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
        terminal.progress.begin(event.hook, this.labelOf(event));
        break;
      case 'hook-progress':
        terminal.progress.update(
          event.hook,
          `${this.labelOf(event)} (${event.done}${event.total ? `/${event.total}` : ''})`,
        );
        break;
      case 'hook-ended':
        terminal.progress.end(event.hook);
        break;
      case 'group-finished':
        // A heading shows the project's verdict, so under one the groups have to wait for it.
        if (this.hasHeadings) this.sections.get(event.project)?.groups.push(event.group);
        else terminal.printImportant(this.format([event.group]));
        break;
      case 'project-finished':
        this.finish(event.project);
        break;
      case 'diff':
        if (isSwitchedOn('CI') && !event.undone) terminal.printImportant(CI_HINT);
        terminal.printImportant(
          `${event.undone ? 'Changes that hooks would make' : 'All changes made by hooks'}:\n${event.diff}`,
        );
        break;
    }
  };

  private labelOf({ project, hook }: { project: Project; hook: Hook }): string {
    return this.hasHeadings ? `${titleOf(project)}: ${hook.name}` : hook.name;
  }

  private begin({ projects }: Plan): void {
    const { style, options } = this.terminal;
    this.sections = new Map(projects.map(({ project }) => [project, { groups: [], finished: false }]));
    this.hasHeadings = projects.some(({ project }) => project.path !== '.');
    this.layout = new GroupLayout({
      names: projects.flatMap(({ groups }) => groups.flat().map(({ hook }) => hook.name)),
      indent: this.hasHeadings ? '  ' : '',
      hidden: this.hidden,
      quiet: options.quiet > 0,
      verbose: options.verbose > 0,
      style,
    });
  }

  private finish(project: Project): void {
    const own = this.sections.get(project);
    if (own) own.finished = true;
    const { style, options } = this.terminal;
    for (const [next, { groups, finished }] of this.sections) {
      if (!finished) return;
      this.sections.delete(next);
      const body = this.format(groups);
      const mark = groups.some(hasFailed) ? style.red('×') : style.green('✓');
      const heading = options.quiet > 0 ? '' : `${mark} ${style.bold(style.cyan(visible(titleOf(next))))}\n`;
      if (body) this.terminal.printImportant(heading + body);
    }
  }

  private format(groups: GroupResult[]): string {
    return groups.map((group) => this.layout?.format(group)).join('');
  }
}

function titleOf({ path }: Project): string {
  return path === '.' ? '<workspace>' : path;
}
