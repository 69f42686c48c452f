// Imports lefthook's config, with the meaning that lefthook 2 gives it.
import { join } from 'node:path';
import { isTable, type KeyPath } from '../../config/document.ts';
import { HOOK_TYPES, type HookType } from '../../config/names.ts';
import { indexEntries } from '../../git/index-listing.ts';
import { MODE } from '../../git/listings.ts';
import { isFile } from '../../support/disk.ts';
import type { ImportedHook, Importer, Untranslated } from '../importer.ts';
import { refuseIfLarge, withinLimits } from '../limits.ts';
import { noteChangePolicy } from './changes.ts';
import { isTurnedOff } from './conditions.ts';
import { quoteSetting, readConfig } from './config.ts';
import { type Context, Untranslatable } from './context.ts';
import { settingsOf } from './hook.ts';
import { jobsOf } from './jobs.ts';

const OWN_SETTINGS =
  `ai assert_lefthook_installed colors fail_on_changes_diff install_non_git_hooks lefthook min_version
  no_auto_install no_tty output skip_lfs skip_output source_dir_local telemetry`.split(/\s+/);

const REASONS = new Map([
  ...OWN_SETTINGS.map((key): [string, string] => [key, 'this setting is about lefthook itself']),
  ['extends', 'other config files are not read; what they add or change is missing'],
  ['remotes', 'remote configs are not fetched; what they add or change is missing'],
  ['rc', 'prek reads no shell file before its hooks'],
  ['setup', 'prek has no setup step; make it the first hook if it is needed'],
]);

export const importLefthook: Importer = async (repo) => {
  const [source, local] = ['lefthook', 'lefthook-local'].map((name) => findConfig(repo.root, name));
  const untranslated: Untranslated[] = [];
  const leaveOut = (file: string, reason: string) =>
    untranslated.push({ source: file, text: 'the whole file', reason });
  if (local) leaveOut(local, "it is one person's own, and a prek config is shared");
  if (!source || source.endsWith('.jsonc')) {
    if (source) leaveOut(source, 'JSON with comments is not read; save it as `lefthook.json` without them');
    return untranslated.length > 0 ? { hooks: [], orphans: [], untranslated } : undefined;
  }

  const file = await readConfig(join(repo.root, source));
  refuseIfLarge(source, file.rawAt([]));
  const context: Context = {
    ...file,
    top: repo.root,
    symlinks: (await indexEntries(repo)).filter(({ mode }) => mode === MODE.symlink).map(({ path }) => path),
    note(path, reason, isHarmless) {
      const text = quoteSetting(path, file.rawAt(path));
      if (!untranslated.some((known) => known.text === text))
        untranslated.push({ source, text, reason, ...(isHarmless && { isHarmless }) });
    },
  };
  const stages = Object.keys(file.config).flatMap((key) => HOOK_TYPES.filter((type) => type === key));
  return withinLimits(source, () => {
    const hooks = stages.flatMap((stage) => hooksOf(context, stage, source));
    for (const path of file.otherKeys)
      context.note(path, reasonForKey(context, path), OWN_SETTINGS.includes(String(path.at(-1))));
    return { hooks, orphans: [], untranslated };
  });
};

/** The first that lefthook would find. */
function findConfig(top: string, name: string): string | undefined {
  return ['yml', 'yaml', 'json', 'jsonc', 'toml']
    .flatMap((extension) => ['', '.', '.config/'].map((start) => `${start}${name}.${extension}`))
    .find((path) => isFile(join(top, path)));
}

function hooksOf(context: Context, stage: HookType, source: string): ImportedHook[] {
  const jobs = jobsOf(context, stage);
  noteChangePolicy(context, stage);
  return jobs.flatMap((job) => {
    const step = jobs.findIndex(({ batch }) => batch === job.batch);
    // No check is weaker for what a job lacks if it never runs.
    const note: Context['note'] = isTurnedOff(context, job)
      ? (path, reason) => context.note(path, reason, true)
      : context.note;
    try {
      return {
        project: '.',
        stage,
        source,
        ...(job.batch && { step }),
        ...(job.job.glob && { glob: [job.job.glob].flat().join(', ') }),
        settings: settingsOf({ ...context, note }, job),
      };
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      note(job.path, `not imported: ${error.message}`);
      return [];
    }
  });
}

function reasonForKey({ rawAt }: Context, path: KeyPath): string {
  const value = rawAt(path);
  const isHook = path.length === 1 && isTable(value) && ['commands', 'jobs', 'scripts'].some((key) => key in value);
  if (isHook) return `not imported: prek has no stage \`${path[0]}\``;
  return REASONS.get(String(path.at(-1))) ?? 'this key has no known meaning here';
}
