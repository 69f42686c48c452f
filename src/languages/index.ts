import { builtinById } from '../builtins/catalog.ts';
import type { Hook } from '../config/hook.ts';
import type { LanguageName } from '../config/names.ts';
import { errorAt } from '../config/source.ts';
import { fail } from './fail.ts';
import type { Action, HookContext, Language } from './language.ts';
import { pygrep } from './pygrep.ts';
import { script } from './script.ts';
import { system } from './system.ts';

const LANGUAGES: Partial<Record<LanguageName, Language>> = { fail, pygrep, script, system };

export async function prepareHook(hook: Hook, context: HookContext): Promise<Action> {
  if (hook.source.kind === 'builtin') {
    const { id, standsIn } = hook.source;
    await refuseUnsupportedOptions(
      hook,
      standsIn ? { dependencies: true, version: true } : { version: true },
      'a builtin hook',
    );
    const leading = standsIn ? (builtinById(id).standInArgs ?? []) : [];
    return { kind: 'in-process', builtin: id, args: [...leading, ...hook.args] };
  }
  const language = LANGUAGES[hook.language];
  if (!language) {
    const message = `the hook \`${hook.id}\` needs the language \`${hook.language}\`, which this version cannot run`;
    throw await errorAt(hook.origin, 'language', message, `Use \`language: system\`, or pass \`--skip ${hook.id}\`.`);
  }
  await refuseUnsupportedOptions(hook, language.supports, `the language \`${hook.language}\``);
  return language.prepare(hook, context);
}

async function refuseUnsupportedOptions(hook: Hook, supports: Language['supports'], subject: string): Promise<void> {
  const unsupported = {
    shell: hook.shell && !supports.shell,
    additional_dependencies: hook.additionalDependencies.length > 0 && !supports.dependencies,
    language_version: !['default', 'system'].includes(hook.languageVersion.request) && !supports.version,
  };
  const key = Object.entries(unsupported).find(([, isSet]) => isSet)?.[0];
  if (key)
    throw await errorAt(
      hook.origin,
      key,
      `${subject} cannot honour \`${key}\``,
      `Remove it from the hook \`${hook.id}\`.`,
    );
}
