import { join } from 'node:path';
import { currentStageName, HOOK_TYPES, type HookType, type Stage } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import { hooksFolder } from '../git/shims/install.ts';
import { scopeOf } from '../git/shims/script.ts';
import { inspectShim, type ShimInspection } from '../git/shims/status.ts';
import { displayPath, ownProgram, toPosix } from '../support/paths.ts';
import { findRoot, type ProjectSite, servingFolder } from '../workspace/root.ts';
import type { Survey } from '../workspace/survey.ts';
import type { Findings } from './findings.ts';
import type { ResolvedHook } from './hooks.ts';

/** A hook manager such as husky owns the file, and hands over to us. */
const CALLS_PREK = /^[^#\n]*\bprek(\s+(run|hook-impl)\b|\s*$)/m;

export async function checkShims(
  repo: Repository,
  { root, projects }: Survey,
  hooks: ResolvedHook[],
  findings: Findings,
): Promise<void> {
  const { path: folder, isShared } = await hooksFolder(repo);
  const shims = new Map(HOOK_TYPES.map((type) => [type, inspectShim(folder, type)]));
  const installed = HOOK_TYPES.filter((type) => shims.get(type)?.kind === 'ours');
  const defaults = projects.find(({ path }) => path === '.')?.config.default_install_hook_types ?? [];
  const needs = neededTypes(hooks, defaults, installed);
  const place = servingFolder(repo, root.directory) === root.directory ? '' : ' at the top of the repository';
  const sharing = isShared ? `\n\`core.hooksPath\` is set outside this repository, to \`${folder}\`.` : '';

  for (const [type, shim] of shims) {
    const hint = `Run \`prek install${type === 'pre-commit' && defaults.length === 0 ? '' : ` -t ${type}`}\`${place}.${sharing}`;
    const [need, name] = [needs.get(type), `\`${displayPath(shim.path)}\``];
    if (shim.kind === 'ours') {
      const defect = shim.defect ?? (covers(repo, shim, root) ? undefined : 'runs for another folder');
      if (defect) findings.fault({ message: `the shim ${name} ${defect}`, hint });
      else if (shim.spec?.program !== toPosix(ownProgram()))
        findings.warn({ message: `the shim ${name} belongs to another copy of prek-ts`, hint });
    } else if (shim.kind === 'missing') {
      if (need) findings.fault({ message: `the ${type} shim is not installed, ${need}`, hint });
    } else if (shim.kind !== 'foreign') {
      findings.fault({ message: `${name} is the shim of ${shim.kind}, not of prek-ts`, hint });
    } else if (need && CALLS_PREK.test(shim.text)) {
      findings.warn({ message: `${name} is someone else's hook, which seems to call prek itself` });
    } else if (need) {
      const message = `${name} is someone else's hook, ${need}`;
      findings.fault({ message, hint: `${hint}\nThat keeps the hook, and runs it first.` });
    }
  }
  findings.summary = installed.join(', ') || 'none is needed';
}

/** The shims without which something configured never runs, each with that consequence. */
function neededTypes(hooks: ResolvedHook[], defaults: HookType[], installed: HookType[]): Map<Stage, string> {
  const needs = new Map<Stage, string>();
  if (hooks.length === 0) needs.set(defaults[0] ?? 'pre-commit', 'so git will run no hook');
  for (const type of defaults) needs.set(type, 'though `default_install_hook_types` lists it');
  for (const { entry, hook } of hooks.toReversed()) {
    // The user means each stage that they name. A manifest names those at which the hook may run, and one will do.
    const named = [entry.settings.stages, entry.config.default_stages].find((stages) => stages?.length);
    const chosen = (named ?? []).map(currentStageName).filter((stage) => hook.stages.includes(stage));
    const possible = hook.stages.filter((stage) => stage !== 'manual');
    const likeliest = [...defaults, 'pre-commit' as const, ...installed, ...possible].find((type) =>
      possible.includes(type),
    );
    for (const stage of chosen.length > 0 || !likeliest ? chosen : [likeliest])
      needs.set(stage, `so git does not run the hook \`${hook.id}\` at that stage`);
  }
  return needs;
}

function covers(repo: Repository, { spec }: ShimInspection, root: ProjectSite): boolean {
  if (!spec || spec.args.some((arg) => arg.startsWith('--config='))) return true;
  const scope = scopeOf(spec);
  const served = findRoot(repo, join(repo.root, scope), undefined, () => {});
  // A root without a config of its own was named with `--config`.
  return served ? root.prefix.startsWith(served.prefix) : root.prefix === '' && scope === '';
}
