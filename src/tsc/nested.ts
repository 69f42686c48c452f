// With `each`, the folders below a run have runs of their own. What those judge, the outer one leaves to them. It keeps
// the rest of their folders, such as tests that only the root's config lists.
import { resolve } from 'node:path';
import type { Hook } from '../config/hook.ts';
import type { StepOutcome } from '../languages/language.ts';
import { remember } from '../support/collections.ts';
import { upward } from '../support/paths.ts';
import { invocationOf } from './args.ts';
import { ERROR_IN_FILE, messagesIn } from './build-output.ts';
import type { Project, Projects } from './projects.ts';

export class NestedRuns {
  private readonly folders: Set<string>;
  private readonly judged = new Map<string, Project[]>();

  constructor(
    private readonly directory: string,
    private readonly hook: Hook,
    private readonly projects: Projects,
  ) {
    this.folders = new Set(hook.nested.map((folder) => resolve(directory, folder)));
  }

  /** With these, tsc prints what `withoutTheirs` can read. */
  get flags(): string[] {
    return this.folders.size > 0 ? ['--pretty', 'false'] : [];
  }

  judges(project: Project): boolean {
    return this.judgedAround(project.path).includes(project);
  }

  withoutTheirs(outcome: StepOutcome): StepOutcome {
    const messages = messagesIn(outcome.output);
    const own = messages.filter((message) => {
      const name = ERROR_IN_FILE.exec(message)?.[1];
      const file = name && resolve(this.directory, name);
      return !file || !this.judgedAround(file).some((project) => project.path === file || project.lists(file));
    });
    if (own.length === messages.length || outcome.isCutShort) return outcome;
    const output = own.join('');
    return { exitCode: output.trim() === '' ? 0 : outcome.exitCode, output };
  }

  private judgedAround(path: string): Project[] {
    return upward(path)
      .filter((folder) => this.folders.has(folder))
      .flatMap((folder) =>
        remember(this.judged, folder, () => {
          const configs = invocationOf(this.hook.args, folder)?.configs ?? [];
          const own = configs.filter((config) => upward(config).includes(folder));
          return this.projects.withReferences(own.map((config) => this.projects.at(config)));
        }),
      );
  }
}
