// The result cache of external hooks that opt in. Every file is hashed when its hook is about to run.

import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Hook } from '../../config/hook.ts';
import { rawBlobId } from '../../git/content.ts';
import { withHookRepo } from '../../languages/kit/entry.ts';
import { programsOnPath } from '../../languages/kit/programs.ts';
import type { ProcessAction } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import type { ResultFiles } from '../../store/results.ts';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { digest } from '../../support/digest.ts';
import { isOlder, lstatOrNothing, statOrNothing } from '../../support/disk.ts';
import { splitWords } from '../../support/shell-words.ts';

const MAX_PASSES_PER_HOOK = 250_000;
const WORD_IN_SCRIPT = /[^\s"'`=;|&(){}<>$]+/g;

export interface CacheScope {
  files: ResultFiles;
  project: { path: string; directory: string };
  env: NodeJS.ProcessEnv;
  /** The variables that tell the hook about the push or the range. */
  stageVariables: Record<string, string>;
  /** All tracked files of the project that pass these filters. */
  trackedFiles(hook: Hook | undefined): Promise<string[]>;
}

export interface Lookup {
  /** The files that have not passed yet. Undefined if nothing is left to run. */
  remaining: string[] | undefined;
  /** To be called if the hook passed and changed nothing. */
  recordPass(): Promise<void>;
}

interface Fingerprint {
  path: string;
  /** Of its bytes and executable bit; a symlink counts with what it leads to. */
  content: string;
  /** Tells a file that was changed and changed back. */
  stamp: string;
}

export async function lookUp(
  { hook, files, deletions }: PlannedHook,
  action: ProcessAction,
  scope: CacheScope,
): Promise<Lookup> {
  const { directory } = scope.project;
  const fingerprints = (paths: string[]): Fingerprint[] => paths.map((path) => fingerprint(directory, path));
  // A hook that finds its own files depends on all that it could find, not on the few that set it off.
  const isPerFile = hook.passFilenames !== false && files.length > 0 && !deletions;
  const listInputs = async (): Promise<Fingerprint[]> => {
    const own = isPerFile ? [] : [...new Set([...(await scope.trackedFiles(hook)), ...files])].sort();
    return [
      ...(await programsOf(hook, action, scope)),
      ...fingerprints([...(await declaredInputs(hook, directory)), ...own]),
    ];
  };

  const [inputs, given] = [await listInputs(), fingerprints(isPerFile ? files : [])];
  const { origin: _origin, priority: _priority, source, ...definition } = hook;
  const name = `hook-${digest([scope.project.path, definition, source.kind === 'remote' && source.commit, action.identity])}`;
  const context = digest([
    inputs.map(({ path, content }) => [path, content]),
    isPerFile || [scope.stageVariables, hook.passFilenames && files],
  ]);
  const passOf = ({ path, content }: Fingerprint): string => digest([context, path, content]);
  const readPasses = (): Set<string> => new Set(scope.files.read(name)?.toString().split('\n'));

  const passes = readPasses();
  const untested = given.filter((file) => !passes.has(passOf(file)));
  const isDone = isPerFile ? untested.length === 0 : passes.has(context);
  if (isDone) scope.files.markUsed(name);
  return {
    remaining: isDone ? undefined : isPerFile ? untested.map(({ path }) => path) : files,
    async recordPass() {
      if (isDone || JSON.stringify(await listInputs()) !== JSON.stringify(inputs)) return;
      const now = fingerprints(untested.map(({ path }) => path));
      const steady = untested.filter((file, i) => file.content === now[i]?.content && file.stamp === now[i]?.stamp);
      const kept = [...readPasses(), ...(isPerFile ? steady.map(passOf) : [context])].slice(-MAX_PASSES_PER_HOOK);
      scope.files.write(name, Buffer.from(kept.join('\n')));
    },
  };
}

async function declaredInputs({ cacheInputs }: Hook, cwd: string): Promise<string[]> {
  if (cacheInputs.length === 0) return [];
  const { default: glob } = await import('fast-glob');
  // A folder stands for everything in it.
  const patterns = cacheInputs.flatMap((pattern) => [
    pattern,
    ...(statOrNothing(resolve(cwd, pattern))?.isDirectory() ? [`${pattern.replace(/\/+$/, '')}/**`] : []),
  ]);
  const found = await glob(patterns, {
    cwd,
    dot: true,
    onlyFiles: false,
    markDirectories: true,
    followSymbolicLinks: false,
    ignore: ['**/.git/**'],
  });
  return found.filter((path) => !path.endsWith('/')).sort();
}

/** The hook's program, and the scripts, settings and other programs that its command names. */
async function programsOf(hook: Hook, { argv, variables }: ProcessAction, scope: CacheScope): Promise<Fingerprint[]> {
  const { directory } = scope.project;
  const hookRepo = hook.source.kind === 'remote' ? hook.source.folder : directory;
  const { PATH } = { ...scope.env, ...variables };
  const words = [...(hook.shell ? [] : (splitWords(hook.entry) ?? [])), ...hook.args].map((word) =>
    word.replace(/^--?[\w-]+=/, ''),
  );
  const inScripts = new Set(
    [hook.entry, ...hook.args].flatMap((text) => withHookRepo(text, '.').match(WORD_IN_SCRIPT) ?? []),
  );
  const tracked = new Set((await scope.trackedFiles(undefined)).map((path) => join(directory, path)));

  const found = new Map<string, string | undefined>([
    ['program', argv[0]?.match(/[/\\]/) ? resolve(directory, argv[0]) : programsOnPath(argv[0] ?? '', PATH)[0]],
  ]);
  for (const word of [...words, ...inScripts]) {
    const path = resolve(directory, withHookRepo(word, hookRepo));
    const stats = statOrNothing(path);
    // Any other file that a script names may be one that it writes.
    if (stats?.isFile() && (words.includes(word) || tracked.has(path) || stats.mode & 0o111)) found.set(word, path);
    else if (/^[\w.-]+$/.test(word)) found.set(word, programsOnPath(word, PATH)[0]);
  }
  const named = [...found].filter(([, path]) => path !== undefined);
  return named.map(([word, path = '']) => ({ ...fingerprint(directory, path), path: word }));
}

/** Many hooks name the same large programs. */
const idByStamp = new Map<string, string>();

function fingerprint(directory: string, path: string): Fingerprint {
  const file = resolve(directory, path);
  const stats = statOrNothing(file);
  const stamp = `${stats?.dev} ${stats?.ino} ${stats?.size} ${stats?.ctimeMs} ${stats?.mtimeMs}`;
  if (!stats) return { path, stamp, content: `missing ${rawBlobId(file)}` };
  // What cannot be hashed, such as a submodule, never matches.
  const id =
    idByStamp.get(stamp) ??
    rawBlobId(decodeBytes(realpathSync.native(fsPath(file), 'buffer'))) ??
    String(Math.random());
  if (stats.isFile() && isOlder(stats, Date.now())) idByStamp.set(stamp, id);
  return { path, stamp, content: `${id} ${stats.mode & 0o100} ${lstatOrNothing(file)?.isSymbolicLink()}` };
}
