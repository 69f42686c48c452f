// Finds the known tool that does just what an imported command does, so that the hook is cached and watched.
import { join } from 'node:path';
import { stageInput } from '../../config/names.ts';
import { packageDependencies } from '../../ecosystems/package-json.ts';
import { indexListing } from '../../git/index-listing.ts';
import type { Repository } from '../../git/repository.ts';
import { foldersUpFrom, type Place, programFoldersOf } from '../../languages/kit/installed.ts';
import { namesIn } from '../../support/disk.ts';
import { asPrefix } from '../../support/paths.ts';
import { targetsAmong } from '../../tools/paths.ts';
import { TOOLS } from '../../tools/table.ts';
import { FILE_STAGES, type Tool } from '../../tools/tool.ts';
import type { ImportedHook, KnownTool } from '../importer.ts';
import { type ProgramCall, programCallOf } from './call.ts';
import { wideningKeys } from './files.ts';
import { type Form, formOf } from './form.ts';
import { withConfiguredFlags } from './typescript.ts';

/** Without such a config, the program refuses its row's flags. */
const NEEDED_CONFIGS: Record<string, RegExp> = { eslint: /^eslint\.config\.[cm]?[jt]s$/ };
const REPLACED_KEYS = `id entry shell require_serial stage_fixes
  files exclude types types_or exclude_types pass_filenames always_run run_on_delete`.split(/\s+/);

export async function withKnownTools(repo: Repository, hooks: ImportedHook[]): Promise<ImportedHook[]> {
  const { paths } = await indexListing(repo);
  return hooks.map((hook) => {
    const place = { directory: join(repo.root, hook.project), prefix: asPrefix(hook.project) };
    const call = programCallOf(hook, place.directory);
    if (!call || hook.known) return hook;
    for (const tool of TOOLS.filter((row) => isCalled(row, call, place))) {
      const form = formFor(tool, hook, call, place);
      if (!form) continue;
      const own = paths.flatMap((path) => (path.startsWith(place.prefix) ? path.slice(place.prefix.length) : []));
      return { ...hook, known: { tool, scripts: call.scripts, settings: settingsOf(tool, hook, form, own) } };
    }
    return hook;
  });
}

function isCalled({ id, program, package: name }: Tool, call: ProgramCall, place: Place): boolean {
  if (call.name !== program && !(call.mayDownload && call.name === name)) return false;
  const folders = foldersUpFrom(place);
  const config = NEEDED_CONFIGS[id];
  if (config && !folders.flatMap(namesIn).some((file) => config.test(file))) return false;
  return (
    !call.mayDownload ||
    folders.some((folder) => packageDependencies(folder).has(name)) ||
    programFoldersOf(place).some((folder) => namesIn(folder).includes(program))
  );
}

/** Undefined unless the row runs at that stage, and judges the same things. */
function formFor(tool: Tool, { stage, settings }: ImportedHook, call: ProgramCall, place: Place): Form | undefined {
  if (!(tool.stages ?? FILE_STAGES).some((one) => one === stage)) return undefined;
  const args = tool.program.endsWith('tsc') ? withConfiguredFlags(call.args, place.directory) : call.args;
  const form = args && formOf(tool, args);
  if (!form) return undefined;
  // A subcommand has a name.
  const hasTargets = targetsAmong(tool, form.args, place.directory).some(({ name }) => name === '');
  if (settings.pass_filenames !== false) return tool.scope === 'files' && !hasTargets ? form : undefined;
  // With no target, a program takes its own folder at most.
  return hasTargets || (tool.wholeProject ?? ['.']).join() === '.' ? form : undefined;
}

function settingsOf(tool: Tool, hook: ImportedHook, form: Form, paths: string[]): KnownTool['settings'] {
  const others = Object.entries(hook.settings).filter(([key]) => !REPLACED_KEYS.includes(key));
  const args = form.args.flatMap(({ words }) => words);
  const settings = {
    ...(args.length > 0 && { args }),
    ...(stageInput(hook.stage) === 'files' && fileSettingsOf(tool, hook, paths)),
    ...(form.isFixing ? { stage_fixes: hook.settings.stage_fixes } : tool.fix && { read_only: true }),
  };
  return Object.fromEntries([...Object.entries(settings), ...others].filter(([, value]) => value !== undefined));
}

function fileSettingsOf(tool: Tool, hook: ImportedHook, paths: string[]) {
  const { files, exclude, types, types_or, exclude_types, pass_filenames, always_run, run_on_delete } = hook.settings;
  const passing = tool.scope === 'files' && { pass_filenames };
  const isForAnyChange = pass_filenames === false && !files && !exclude && !types?.length && !exclude_types;
  if (always_run || isForAnyChange) return { ...passing, always_run: true };
  const filters = { files, exclude, types, types_or, exclude_types };
  return { ...filters, ...wideningKeys(tool, hook, paths), ...passing, run_on_delete };
}
