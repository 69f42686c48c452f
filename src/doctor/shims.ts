import { join } from 'node:path';
import { HOOK_TYPES, type HookType } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import { configHooks } from '../git/shims/config-hooks.ts';
import { programOf } from '../git/shims/copies.ts';
import { entryName, isOurEntry, runsPrekAt } from '../git/shims/entry.ts';
import { couldBeCommitted } from '../git/shims/exclude.ts';
import { hooksFolder } from '../git/shims/folder.ts';
import { describeHooksPath, managerOfHook, needsTakeOver, scriptBehind } from '../git/shims/managers.ts';
import { givingWay } from '../git/shims/precedence.ts';
import { callsPrek, identifyShim, SHIM_FORMAT, scopeOf } from '../git/shims/script.ts';
import { inspectShim, type ShimInspection } from '../git/shims/status.ts';
import { findProgram } from '../process/find.ts';
import { displayPath, ownProgram, trueFolder } from '../support/paths.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { comebacks } from '../workspace/comebacks.ts';
import type { LoadedProjects } from '../workspace/load-each.ts';
import { neededShims } from '../workspace/needed-shims.ts';
import { findRoot, type ProjectSite, servingFolder } from '../workspace/root.ts';
import type { Findings } from './findings.ts';
import type { ResolvedHook } from './hooks.ts';

export async function checkShims(
  repo: Repository,
  { root, projects }: LoadedProjects,
  hooks: ResolvedHook[],
  findings: Findings,
): Promise<void> {
  const folder = await hooksFolder(repo);
  const shims = new Map(HOOK_TYPES.map((type) => [type, inspectShim(repo, folder.path, type)]));
  const installed = HOOK_TYPES.filter((type) => shims.get(type)?.kind === 'ours');
  const defaults = projects.find(({ path }) => path === '.')?.config.default_install_hook_types ?? [];
  const needs = neededShims(hooks, defaults, installed);
  if (hooks.length === 0 && defaults.length === 0) needs.set('pre-commit', 'so git will run no hook');
  const configured = await checkConfigHooks(repo, installed, findings);
  for (const type of configured) needs.delete(type);
  const place = servingFolder(repo, root.directory) === root.directory ? '' : ' at the top of the repository';
  const aboutSetting = folder.setting ? `\n${describeHooksPath(folder)}.` : '';

  for (const [type, shim] of shims) {
    const takeOver = needsTakeOver(folder) || (!folder.isShared && managerOfHook(shim.text)) ? ' --take-over' : '';
    const typeFlag = type === 'pre-commit' && defaults.length === 0 ? '' : ` -t ${type}`;
    const hint = `Run \`prek install${takeOver}${typeFlag}\`${place}.${aboutSetting}`;
    if (shim.kind === 'ours') await checkOwnShim(repo, shim, root, hint, findings);
    else checkStandIn(type, shim, needs.get(type), hint, findings);
  }
  if (installed.length > 0) for (const warning of await comebacks(repo, root.directory)) findings.warn(warning);
  const where = folder.setting ? ` (\`core.hooksPath\` is \`${folder.setting}\`)` : '';
  const inConfig = configured.filter((type) => !installed.includes(type)).map((type) => `${type} in git's config`);
  findings.summary = ([...installed, ...inConfig].join(', ') || 'none is needed') + where;
}

async function checkOwnShim(
  repo: Repository,
  shim: ShimInspection,
  root: ProjectSite,
  hint: string,
  findings: Findings,
): Promise<void> {
  const about = (text: string) => ({ message: `the shim \`${displayPath(shim.path)}\` ${text}`, hint });
  const defect = shim.defect ?? (covers(repo, shim, root) ? undefined : 'runs for another folder');
  if (defect) findings.fault(about(defect));
  else if (shim.spec?.command) {
    const [program = ''] = shim.spec.command;
    if (!findProgram(program, repo.root, process.env))
      findings.fault(about(`starts \`${program}\`, which is not found`));
  } else if (!shim.spec || trueFolder(programOf(repo, shim.spec)) !== trueFolder(ownProgram()))
    findings.warn(about('belongs to another copy of prek-ts'));
  else if (shim.format !== SHIM_FORMAT) findings.warn(about('has an older format, which ignores `PREK=0`'));
  if (await couldBeCommitted(repo, shim.path))
    findings.warn(about('names paths of this machine, and git does not ignore it'));
}

/** Whatever is there instead of our shim. `need` is what follows from that, if anything does. */
function checkStandIn(
  type: HookType,
  { path, kind, text }: ShimInspection,
  need: string | undefined,
  hint: string,
  findings: Findings,
): void {
  const name = `\`${displayPath(path)}\``;
  const manager = managerOfHook(text);
  if (kind === 'missing') {
    if (need) findings.fault({ message: `the ${type} shim is not installed, ${need}`, hint });
  } else if (kind !== 'foreign') {
    findings.fault({ message: `${name} is the shim of ${kind}, not of prek-ts`, hint });
  } else if (need && callsPrek(identifyShim(scriptBehind(path)).text ?? '')) {
    findings.warn({ message: `${name} is someone else's hook, which seems to call prek itself` });
  } else if (need && manager) {
    findings.fault({ message: `${name} is the hook of ${manager}, ${need}`, hint });
  } else if (need) {
    const outcome = hint.includes('--take-over') ? '' : '\nThat keeps the hook, and runs it first.';
    findings.fault({ message: `${name} is someone else's hook, ${need}`, hint: hint + outcome });
  }
}

/** Returns the types at which one of them runs prek, so that no shim is needed. */
async function checkConfigHooks(repo: Repository, installed: HookType[], findings: Findings): Promise<HookType[]> {
  const served: HookType[] = [];
  for (const hook of await configHooks(repo)) {
    const { name, command, events } = hook;
    const subject = `\`hook.${name}\` in git's config`;
    for (const type of HOOK_TYPES.filter((type) => events.includes(type))) {
      if (runsPrekAt(hook, type)) served.push(type);
      // Another's global entry may not know our shim.
      const yielding = name === entryName(type) && givingWay(hook);
      if (!installed.includes(type) || yielding === 'shim' || (yielding && isOurEntry(command))) continue;
      findings.warn({
        message: runsPrekAt(hook, type)
          ? `${subject} runs prek at ${type}, as the shim does, so the hooks run twice`
          : `${subject} also runs at ${type}: \`${command}\``,
        hint: `To stop it here, run \`git config ${quoteWord(`hook.${name}.enabled`)} false\`.`,
      });
    }
  }
  return served;
}

function covers(repo: Repository, { spec }: ShimInspection, root: ProjectSite): boolean {
  if (!spec || spec.args.some((arg) => arg.startsWith('--config='))) return true;
  const scope = scopeOf(spec);
  const served = findRoot(repo, join(repo.root, scope), undefined, () => {});
  // A root without a config of its own was named with `--config`.
  return served ? root.prefix.startsWith(served.prefix) : root.prefix === '' && scope === '';
}
