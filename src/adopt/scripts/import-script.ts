// Hooks for a shell script that git used to run: one for each command, or else one for the whole script.
import { HOOK_TYPES, type HookType, hasInput, stageInput } from '../../config/names.ts';
import type { Repository } from '../../git/repository.ts';
import type { Import, ImportedHook } from '../importer.ts';
import { refuseIfLarge, withinLimits } from '../limits.ts';
import { commandsOf, type ScriptCommand } from './commands.ts';
import { idOf } from './launchers.ts';
import { readsInput, usesTerminal } from './needs.ts';

export interface GitHookScript {
  source: string;
  /** The git hook's. */
  name: string;
  text: string;
  /** It ran under `sh -e`. */
  errexit: boolean;
  shell?: 'sh' | 'bash';
  /** The variable in which it got git's arguments. */
  argumentsIn?: string;
}

type Settings = ImportedHook['settings'];

/** Git's arguments again, from the variables that hooks get. One that may be missing is not quoted. */
const GIT_ARGUMENTS: Partial<Record<HookType, string>> = {
  'prepare-commit-msg': '"$1" $PRE_COMMIT_COMMIT_MSG_SOURCE $PRE_COMMIT_COMMIT_OBJECT_NAME',
  'post-checkout': '"$PRE_COMMIT_FROM_REF" "$PRE_COMMIT_TO_REF" "$PRE_COMMIT_CHECKOUT_TYPE"',
  'post-merge': '"$PRE_COMMIT_IS_SQUASH_MERGE"',
  'post-rewrite': '"$PRE_COMMIT_REWRITE_COMMAND"',
  'pre-push': '"$PRE_COMMIT_REMOTE_NAME" "$PRE_COMMIT_REMOTE_URL"',
  'pre-rebase': '"$PRE_COMMIT_PRE_REBASE_UPSTREAM" $PRE_COMMIT_PRE_REBASE_BRANCH',
};

export function importScripts({ root }: Repository, scripts: GitHookScript[]): Import {
  const result: Import = { hooks: [], orphans: [], untranslated: [] };
  for (const script of scripts) {
    refuseIfLarge(script.source, script.text);
    withinLimits(script.source, () => addScript(result, script, root));
  }
  return result;
}

function addScript(result: Import, script: GitHookScript, root: string): void {
  const { source, name, text } = script;
  const refuse = (reason: string) => result.untranslated.push({ source, text: `the ${name} script`, reason });
  const stage = HOOK_TYPES.find((type) => type === name);
  const needsInput = stage && hasInput(stage) && readsInput(text, root);
  if (!stage) refuse(`prek has no \`${name}\` stage`);
  else if (needsInput && usesTerminal(text, root))
    refuse("it seems to use both git's standard input and the terminal, and a hook gets one of them");
  else
    for (const own of needsInput ? [withInput(script, stage)] : settingsOf(script, stage)) {
      const settings = usesTerminal(own.entry, root) ? { ...own, interactive: true } : own;
      result.hooks.push({ project: '.', stage, source, settings });
    }
}

/** Its commands share one input, so they stay in one hook. That gets git's arguments as they are. */
function withInput(script: GitHookScript, stage: HookType): Settings {
  const commands = commandsOf(script.text, script.errexit);
  const lines = [
    ...(script.errexit || commands?.length === 1 ? [] : ['set +e']),
    // husky 4 reads the input itself.
    ...(script.argumentsIn ? [`export ${script.argumentsIn}="$*" HUSKY_GIT_STDIN="$(cat)"`] : []),
    script.text.trim(),
  ];
  const { pass_filenames: _, ...command } = inShell(script, stage, lines);
  return {
    id: idOfScript(commands, stage),
    ...command,
    stdin: true,
    ...(stage.startsWith('post-') && { verbose: true }),
  };
}

function idOfScript(commands: ScriptCommand[] | undefined, stage: HookType): string {
  return commands?.length === 1 ? idOf(commands[0]?.words ?? []) : `${stage}-script`;
}

/** Each command but the last stops the run if it fails, as it stopped the script. */
export function settingsOf(script: GitHookScript, stage: HookType): Settings[] {
  // Any program that the script starts may read the variable.
  const exportsArguments = script.argumentsIn && (GIT_ARGUMENTS[stage] || stageInput(stage) === 'message');
  const commands = commandsOf(script.text, script.errexit);
  const common = { always_run: true, ...(stage.startsWith('post-') && { verbose: true }) };
  if (!commands || exportsArguments) {
    const id = idOfScript(commands, stage);
    const prologue = [
      ...(script.errexit || commands?.length === 1 ? [] : ['set +e']),
      ...restoringArguments(stage),
      ...(exportsArguments ? [`export ${script.argumentsIn}="$*"`] : []),
    ];
    return [{ id, ...inShell(script, stage, [...prologue, script.text.trim()]), ...common }];
  }
  return commands.map((command, i) => ({
    id: idOf(command.words),
    ...ofCommand(command, script, stage),
    ...common,
    ...(i < commands.length - 1 && { stop_on_error: true }),
  }));
}

function ofCommand({ text, needsShell }: ScriptCommand, script: GitHookScript, stage: HookType): Omit<Settings, 'id'> {
  if (!needsShell) return { entry: text, pass_filenames: false };
  const beforeMessage = /^(.*) ("?)\$(?:1|\{1\})\2$/s.exec(text)?.[1];
  if (stageInput(stage) === 'message' && beforeMessage && commandsOf(beforeMessage, true)?.[0]?.needsShell === false)
    return { entry: beforeMessage };
  return inShell(script, stage, [...(/\$\{?[\d@*#]/.test(text) ? restoringArguments(stage) : []), text]);
}

function inShell({ shell = 'sh' }: GitHookScript, stage: HookType, lines: string[]): Omit<Settings, 'id'> {
  const script = [...(shell === 'bash' ? ['set +o pipefail'] : []), ...lines].join('\n');
  const entry = script.includes('\n') ? `${script}\n` : script;
  return { shell, entry, ...(stageInput(stage) !== 'message' && { pass_filenames: false }) };
}

function restoringArguments(stage: HookType): string[] {
  return GIT_ARGUMENTS[stage] ? [`set -- ${GIT_ARGUMENTS[stage]}`] : [];
}
