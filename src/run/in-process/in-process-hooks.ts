import { posix } from 'node:path';
import type { ConfigReview } from '../../builtins/builtin.ts';
import { type FileInspector, fileInspector } from '../../cache/file-inspector.ts';
import type { VerdictScope } from '../../cache/file-verdicts.ts';
import { Dispatcher } from '../../pool/dispatcher.ts';
import { OutputBudget } from '../../process/output.ts';
import type { FileSource } from '../../view/source.ts';
import type { View } from '../../view/view.ts';
import type { Project } from '../../workspace/workspace.ts';
import { announcing, type Emit, type HookResult } from '../events.ts';
import { type ChainLink, runChain } from './chain.ts';
import { historyOf } from './history.ts';

interface Context {
  view: View;
  source: FileSource;
  env: NodeJS.ProcessEnv;
  threads: number;
  timeout: number | undefined;
  reviewFor(project: Project): ConfigReview;
  /** Undefined when caching is off. */
  cache: Omit<VerdictScope, 'view'> | undefined;
  signal: AbortSignal;
  emit: Emit;
}

/** Runs the builtins. They take no hook slot: the pool's threads are their limit. */
export class InProcessHooks {
  private readonly budget = new OutputBudget();

  private constructor(
    private readonly context: Context,
    private readonly dispatcher: Dispatcher,
    private readonly inspector: FileInspector,
  ) {}

  static async open(context: Context): Promise<InProcessHooks> {
    const { view, threads, cache, signal } = context;
    const dispatcher = new Dispatcher(threads, view.draftNotes(), signal);
    const inspector = await fileInspector(dispatcher, cache && { ...cache, view }, (await view.files()).length);
    return new InProcessHooks(context, dispatcher, inspector);
  }

  async run(project: Project, links: ChainLink[]): Promise<HookResult[]> {
    if (links.length === 0) return [];
    const { view, source, env, timeout, reviewFor, signal, emit } = this.context;
    const { directory, prefix } = project;
    const history = historyOf(view, source);
    const scope = { repo: view.repo, directory, prefix, env, review: reviewFor(project), history, signal };
    const hooks = links.map(({ planned }) => planned.hook);
    return view.changes.duringFixers(
      () =>
        announcing(emit, project, hooks, () =>
          runChain(links, scope, { inspect: this.inspector.inspect, budget: this.budget, timeout }),
        ),
      (results) => results.flatMap(({ modifiedFiles }) => modifiedFiles.map((file) => posix.join(prefix, file))),
    );
  }

  async close(): Promise<void> {
    await this.dispatcher.close();
    this.inspector.close();
  }
}
