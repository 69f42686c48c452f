// Translates between the library's few stable types and the run's own.

import { setMaxListeners } from 'node:events';
import { openRemoteCache } from '../cache/remote/open.ts';
import { STAGES, stageInput } from '../config/names.ts';
import type { Plan } from '../plan/plan.ts';
import { Recorder, recordsOf } from '../report/record.ts';
import type { RunEvent as InnerEvent } from '../run/events.ts';
import { run } from '../run/run.ts';
import { planRun, type SelectOptions } from '../run/select.ts';
import { Store } from '../store/store.ts';
import { isSwitchedOn } from '../support/environment.ts';
import { PrekError } from '../support/errors.ts';
import { quoteAll } from '../support/wording.ts';
import { recoverIfIdle } from '../view/shelf/work-tree-lock.ts';
import type { FileSource } from '../view/source.ts';
import { configuredHooks } from '../workspace/hooks.ts';
import { requireWorkspace } from '../workspace/workspace.ts';
import { warningsTo } from './errors.ts';
import { repositoryAt } from './repository.ts';
import type {
  PlannedHook,
  PlanOptions,
  Project,
  RunEvent,
  RunOptions,
  RunReport,
  WorkspaceOptions,
} from './run-types.ts';

export async function discoverProjects(options: WorkspaceOptions): Promise<Project[]> {
  const { repo, cwd } = await repositoryAt(options.cwd);
  const warn = warningsTo(options);
  await recoverIfIdle(repo, warn);
  const { projects } = await requireWorkspace(
    repo,
    { cwd, configFile: options.config, noLocal: options.noLocal, ignoresSkipVariables: true },
    warn,
  );
  return projects.map((project) => {
    const { path, directory, configFile } = project;
    return { path, directory, configFile, hookIds: configuredHooks(project).map(({ settings }) => settings.id) };
  });
}

export async function planHooks(options: PlanOptions): Promise<PlannedHook[]> {
  const { repo, cwd } = await repositoryAt(options.cwd);
  const warn = warningsTo(options);
  return abortably(options, async ({ signal }) => {
    const store = new Store({ signal, warn });
    return planRun(repo, { ...selectionOf(options), cwd, store, mayHaveNoHooks: true }, warn, hooksOf);
  });
}

export async function runHooks(options: RunOptions): Promise<RunReport> {
  const { failFast, strict, check, timeout, onlyNew, base, noCache = isSwitchedOn('PREK_NO_CACHE'), onEvent } = options;
  const warn = warningsTo(options);
  const { repo, cwd } = await repositoryAt(options.cwd);
  const selection = selectionOf(options);
  const remote = noCache ? undefined : await openRemoteCache();
  const recorder = new Recorder();
  return abortably(options, async (controller) => {
    const { signal } = controller;
    const emit = (event: InnerEvent): void => {
      recorder.handle(event);
      // A listener's error must not break into the restoring of unstaged work.
      try {
        if ('warning' in event) warn(event.warning);
        else if (onEvent && !signal.aborted) for (const outer of publicEvents(event)) onEvent(outer);
      } catch (error) {
        controller.abort(error);
      }
    };
    const store = new Store({ signal, warn: (warning) => emit({ type: 'warning', warning }) });
    const all = { ...selection, cwd, store, signal, failFast, strict, check, timeout, onlyNew, base, noCache };
    return recorder.finish(await run(repo, { ...all, remote, identifies: true }, emit));
  });
}

/** Rejects with the reason for an abort, whatever the task made of it. */
async function abortably<T>({ signal }: PlanOptions, task: (controller: AbortController) => Promise<T>): Promise<T> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  const relay = (): void => controller.abort(signal?.reason);
  signal?.addEventListener('abort', relay);
  return task(controller).finally(() => {
    signal?.removeEventListener('abort', relay);
    controller.signal.throwIfAborted();
  });
}

function selectionOf(options: PlanOptions): Omit<SelectOptions, 'cwd' | 'store'> {
  const { config: configFile, selectors: include, skip, groups: anyGroup, stage } = options;
  if (stage !== undefined && !STAGES.includes(stage))
    throw new PrekError(`unknown stage \`${stage}\``, { hint: `Use one of ${quoteAll(STAGES)}.` });
  return { configFile, noLocal: options.noLocal, include, skip, anyGroup, stage, source: sourceOf(options) };
}

function sourceOf({ files = 'staged', stage, commitMessageFile }: PlanOptions): FileSource {
  if (stage && stageInput(stage) === 'message') {
    if (commitMessageFile) return { kind: 'message', file: commitMessageFile };
    throw new PrekError(`the stage \`${stage}\` needs \`commitMessageFile\``);
  }
  if (files === 'staged' || files === 'all' || files === 'changed') return { kind: files };
  if (Array.isArray(files)) return { kind: 'named', files, directories: [], globs: [] };
  const { base, fromRef, toRef }: { base?: string; fromRef?: string; toRef?: string } = files ?? {};
  if (base && !fromRef) return { kind: 'changed', base };
  if (fromRef && !base) return { kind: 'range', from: fromRef, to: toRef ?? 'HEAD' };
  throw new PrekError(
    "`files` must be 'staged', 'all', 'changed', a list of paths, `{ base }` or `{ fromRef, toRef }`",
  );
}

function hooksOf({ projects }: Plan): PlannedHook[] {
  return projects.flatMap(({ project, groups }) =>
    groups.flat().map(({ hook: { id, name, language, priority }, files, skipReason }) => ({
      project: project.path,
      id,
      name,
      language,
      priority,
      files: [...files],
      ...(skipReason && { skipReason: skipReason === 'skipped' ? ('selector' as const) : skipReason }),
    })),
  );
}

function publicEvents(event: InnerEvent): RunEvent[] {
  switch (event.type) {
    case 'planned':
      return [{ type: 'planned', hooks: hooksOf(event.plan) }];
    case 'hook-started':
      return [{ type: 'hook-started', project: event.project.path, id: event.hook.id }];
    case 'hook-progress':
      return [
        { type: event.type, project: event.project.path, id: event.hook.id, done: event.done, total: event.total },
      ];
    case 'group-finished':
      return recordsOf(event.project, event.group).map((report) => ({
        type: 'hook-finished',
        project: report.project,
        id: report.id,
        report,
      }));
    case 'project-finished':
      return [{ type: 'project-finished', project: event.project.path }];
    default:
      return [];
  }
}
