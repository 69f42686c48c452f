// One job as one hook.
import { join, posix } from 'node:path';
import { stageInput } from '../../config/names.ts';
import { shebangOf } from '../../files/shebang.ts';
import { isFile, isProgram } from '../../support/disk.ts';
import { quoteWord, splitWords } from '../../syntax/shell-words.ts';
import type { ImportedHook } from '../importer.ts';
import { idOf } from '../scripts/launchers.ts';
import { keepsFixes } from './changes.ts';
import { type Command, entryForListing, entryOf, scriptOf } from './command.ts';
import { conditionsOf } from './conditions.ts';
import { type Context, Untranslatable } from './context.ts';
import { splitVariables } from './env.ts';
import { type FileSource, fileSourceOf } from './file-source.ts';
import { filtersOf, pathspecWords } from './filters.ts';
import type { ScopedJob } from './jobs.ts';
import { withNeeds } from './needs.ts';

type Settings = ImportedHook['settings'];

/** With a placeholder it stages fixes to the commit's own files. */
const ONLY_STAGES = /^git (add|stage) [^;&|{\n]*$/;
const SECONDS_IN: Record<string, number> = { h: 3600, m: 60, s: 1, ms: 0.001 };

/** Throws an `Untranslatable`. */
export function settingsOf(context: Context, scoped: ScopedJob): Settings {
  const { job, path, stage } = scoped;
  const folder = folderOf(scoped);
  const run = commandLineOf(context, scoped, folder);
  const source = fileSourceOf(context, scoped, run, folder);
  const { env, exports } = splitVariables(scoped.env);
  const command = { script: [...exports, scriptOf(run, stage)].join('\n'), folder };
  const groups = [...new Set(scoped.tags.flatMap((tags) => tags.match(/[^\s,@]+/g) ?? []))];
  const timeout = job.timeout && secondsOf(job.timeout);
  const settings: Settings = {
    id: idOfJob(job, run),
    ...withNeeds(context, scoped, source, invocationOf(context, scoped, command, source, /\{[01]\}/.test(run))),
    ...(Object.keys(env).length > 0 && { env }),
    ...(keepsFixes(context, scoped) && { stage_fixes: true }),
    ...(scoped.stopsOthers && { stop_on_error: true }),
    ...(context.config[stage]?.follow && { verbose: true }),
    ...(timeout && { timeout }),
    ...(groups.length > 0 && { groups }),
    ...(job.fail_text && { description: job.fail_text.trim() }),
    ...conditionsOf(context, scoped),
  };
  if (stage === 'pre-commit' && ONLY_STAGES.test(run))
    context.note(
      path,
      'a hook fails if it leaves its changes for another to stage; move this to the end of that command',
    );
  if (job.timeout && timeout === undefined) context.note([...path, 'timeout'], 'this is not a time such as `1m30s`');
  return settings;
}

/** What runs, when, and on which files. */
function invocationOf(
  context: Context,
  scoped: ScopedJob,
  command: Command,
  source: FileSource,
  usesFirstArgument: boolean,
): Omit<Settings, 'id'> {
  const { stage } = scoped;
  const takesMessage = stageInput(stage) === 'message' && usesFirstArgument;
  const always = { pass_filenames: false, always_run: true };
  if (source.kind === 'none')
    return takesMessage ? entryOf(command, 'message') : { ...entryOf(command, 'none'), ...always };
  if (source.kind === 'listing') {
    if (takesMessage) throw new Untranslatable('it takes both the commit message and a list of files');
    const listing = [source.git, ...pathspecWords(context, scoped, command.folder)].join(' ');
    return { ...entryForListing(command, listing), ...always };
  }
  return {
    ...entryOf(command, source.isPassed ? 'files' : 'none'),
    ...filtersOf(context, scoped, command.folder, source.isPassed),
    // lefthook gives all the files to one process.
    ...(source.isPassed ? { require_serial: true } : { pass_filenames: false }),
    ...(!source.isPassed && stage === 'pre-commit' && { run_on_delete: true }),
  };
}

function folderOf({ root }: ScopedJob): string {
  const folder = posix.join('.', root).replace(/\/$/, '');
  if (/^\.\.(\/|$)/.test(folder)) throw new Untranslatable('its `root` is outside the repository');
  return folder === '.' ? '' : folder;
}

/** With the config's own templates filled in. */
function commandLineOf(context: Context, scoped: ScopedJob, folder: string): string {
  const { run, script, args, name } = scoped.job;
  if (!run?.trim() === !script) throw new Untranslatable('it needs either `run` or `script`');
  const words = script ? [...scriptWords(context, scoped, script, folder), args || '{0}'] : [run, args];
  const templates = new Map(Object.entries(context.config.templates ?? {}));
  templates.set('lefthook_job_name', quoteWord(name || run || script || ''));
  // TOML keeps the line ends of a file that was checked out on Windows.
  const line = words.filter(Boolean).join(' ').replaceAll('\r\n', '\n');
  return line.replace(/\{([^{}]+)\}/g, (written, key) => templates.get(key) ?? written).trim();
}

function scriptWords({ config, top }: Context, { job, stage }: ScopedJob, script: string, folder: string): string[] {
  const path = posix.join(config.source_dir ?? '.lefthook', stage, script);
  const file = join(top, path);
  if (!isFile(file)) throw new Untranslatable(`there is no \`${path}\``);
  const word = quoteWord(posix.relative(`/${folder}`, `/${path}`));
  if (job.runner) return [job.runner, word];
  // lefthook makes a script executable, and leaves one without a `#!` line to sh.
  const interpreter = shebangOf(file).map(quoteWord);
  if (interpreter.length === 0) return ['sh', word];
  return isProgram(file) && word.includes('/') ? [word] : [...interpreter, word];
}

function idOfJob({ name, script }: ScopedJob['job'], run: string): string {
  const words = (name || script)?.match(/[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*/gu);
  return words?.join('-') ?? idOf(splitWords(run) ?? []);
}

function secondsOf(duration: string): number | undefined {
  const parts = [...duration.matchAll(/(\d*\.?\d+)(ms|[hms])/gy)];
  if (parts.map(([part]) => part).join('') !== duration) return undefined;
  return parts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (SECONDS_IN[unit] ?? 0), 0);
}
