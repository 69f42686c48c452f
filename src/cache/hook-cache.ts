// The result cache of external hooks. Every file is hashed when its hook is about to run.

import { dirname, resolve } from 'node:path';
import type { ProcessAction } from '../languages/language.ts';
import type { PlannedHook } from '../plan/plan.ts';
import { digest } from '../support/digest.ts';
import { declaredInputs } from './declared-inputs.ts';
import { type Fingerprint, fingerprint, merged } from './fingerprint.ts';
import { type ProgramScope, packagesOf, programsOf, versionsOf } from './programs.ts';
import type { ProjectInputs } from './project-inputs.ts';
import { ToolConfigs } from './tool-configs.ts';

const MAX_PASSES_PER_HOOK = 250_000;

export interface CacheScope extends ProgramScope {
  /** The variables that tell the hook about the push or the range. */
  stageVariables: Record<string, string>;
  /** What a hook with `scope: project` judges. */
  projectInputs(): Promise<ProjectInputs>;
}

export interface Lookup {
  /** The files that have not passed yet. Undefined if nothing is left to run. */
  remaining: string[] | undefined;
  /** To be called if the hook passed and changed nothing. */
  recordPass(): Promise<void>;
}

export async function lookUp(planned: PlannedHook, action: ProcessAction, scope: CacheScope): Promise<Lookup> {
  const { hook, files } = planned;
  const { origin: _origin, priority: _priority, source, ...definition } = hook;
  const isFromTable = source.kind === 'tool' && !source.hasOwnEntry;
  const name = `hook-${digest([scope.project.path, definition, 'commit' in source && source.commit, isFromTable, action.identity])}`;
  const readPasses = (): Set<string> => new Set(scope.files.read(name)?.toString().split('\n'));
  const passOf = ({ content }: Fingerprint): string => (action.isFixing ? `${content} fixing` : content);

  // What passes a tool's checking form has nothing to fix.
  const passes = readPasses();
  const subjects = await subjectsOf(planned, files, action, scope);
  const untested = subjects.filter((subject) => !passes.has(subject.content) && !passes.has(passOf(subject)));
  const remaining = isPerFile(planned) ? untested.map(({ path }) => path) : files;
  if (untested.length === 0) scope.files.markUsed(name);
  return {
    remaining: untested.length === 0 ? undefined : remaining,
    async recordPass() {
      if (untested.every(({ isOpen }) => isOpen)) return;
      const now = await subjectsOf(planned, remaining, action, scope);
      const steady = untested.filter(
        ({ content, stamp, isOpen }, i) => !isOpen && content === now[i]?.content && stamp === now[i]?.stamp,
      );
      const kept = [...readPasses(), ...steady.map(passOf)].slice(-MAX_PASSES_PER_HOOK);
      if (steady.length > 0) scope.files.write(name, Buffer.from(kept.join('\n')));
    },
  };
}

/** A hook that finds its own files depends on all that it could find, not on the few that set it off. */
function isPerFile({ hook, files, deletions }: PlannedHook): boolean {
  return hook.passFilenames !== false && files.length > 0 && !deletions;
}

/** What can pass: each file, or else the hook as a whole. A subject holds all that its verdict rests on. */
async function subjectsOf(
  planned: PlannedHook,
  files: string[],
  action: ProcessAction,
  scope: CacheScope,
): Promise<Fingerprint[]> {
  const { hook } = planned;
  const { directory } = scope.project;
  const fingerprints = (paths: string[]): Fingerprint[] => paths.map((path) => fingerprint(directory, path));
  const tool = hook.source.kind === 'tool' ? hook.source.tool : undefined;
  const env = { ...scope.env, ...action.variables };
  const configs = tool && new ToolConfigs({ tool, directory, env, args: hook.args, packages: packagesOf(scope) });
  const configsFor = (path: string): Fingerprint[] =>
    configs ? [configs.above(dirname(resolve(directory, path)))] : [];

  const context = merged('', [
    ...versionsOf(await programsOf(hook, action, scope), action, scope),
    ...fingerprints(await declaredInputs(hook, directory)),
    ...(configs ? [configs.general(action.argv[0] ?? '')] : []),
  ]);
  if (isPerFile(planned))
    return fingerprints(files).map((file) => merged(file.path, [context, file, ...configsFor(file.path)]));

  const isWhole = hook.scope === 'project';
  const own = isWhole && !configs ? [] : [...new Set([...(await scope.trackedFiles(hook)), ...files])].sort();
  const occasion = { path: '', content: digest([scope.stageVariables, hook.passFilenames && files]), stamp: '' };
  const judged = isWhole ? await scope.projectInputs() : { prints: fingerprints(own), directories: [directory] };
  const everyConfig = configs
    ? new Set([...judged.directories.map((folder) => configs.above(folder)), ...own.flatMap(configsFor)])
    : [];
  return [merged('', [context, occasion, ...judged.prints, ...everyConfig])];
}
