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

export async function withKnownTools(repo: Repository, hooks: ImportedHook[]): Promise<ImportedHook[]> {
  const { paths } = await indexListing(repo);
  return hooks.map((hook) => {
    const place = { directory: join(repo.root, hook.project), prefix: asPrefix(hook.project) };
    const call = programCallOf(hook, place.directory);
    if (!call) return hook;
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
  const hasTargets = targetsAmong(tool, form.args, place.directory).length > 0;
  if (settings.pass_filenames !== false) return tool.scope === 'files' && !hasTargets ? form : undefined;
  // With no target, a program takes its own folder at most.
  return hasTargets || (tool.wholeProject ?? ['.']).join() === '.' ? form : undefined;
}

function settingsOf(tool: Tool, hook: ImportedHook, form: Form, paths: string[]): KnownTool['settings'] {
  const { id, entry, shell, require_serial, pass_filenames, always_run, stage_fixes, ...rest } = hook.settings;
  const args = form.args.flatMap(({ words }) => words);
  const takesMessage = stageInput(hook.stage) === 'message';
  const { files, exclude, ...others } = rest;
  return {
    ...(args.length > 0 && { args }),
    ...(files && { files }),
    ...(exclude && { exclude }),
    ...(!takesMessage && !always_run && wideningKeys(tool, hook, paths)),
    ...(!takesMessage && pass_filenames === false && tool.scope === 'files' && { pass_filenames }),
    ...(!takesMessage && always_run && { always_run }),
    ...(tool.fix && !form.isFixing && { read_only: true }),
    ...(form.isFixing && stage_fixes && { stage_fixes }),
    ...others,
  };
}
