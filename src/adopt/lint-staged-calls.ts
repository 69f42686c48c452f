// Puts the hooks imported from lint-staged in the place of the command that called it.
import { join, posix } from 'node:path';
import { packageScripts } from '../ecosystems/package-json.ts';
import type { Repository } from '../git/repository.ts';
import { nestedPackages } from '../git/shims/managers.ts';
import { isFile } from '../support/disk.ts';
import type { Import, ImportedHook, Untranslated } from './importer.ts';
import { withinLimits } from './limits.ts';
import { withRelativePaths } from './lint-staged/commands.ts';
import { NEEDS_RUNNING } from './lint-staged/tasks.ts';
import { sharingFilesWith } from './orphans.ts';
import { commandsOf } from './scripts/commands.ts';
import { settingsOf } from './scripts/import-script.ts';
import { launchedBy } from './scripts/launchers.ts';
import { scriptCalledBy } from './scripts/package-script.ts';
import { textReachedBy, withoutMessages } from './scripts/reach.ts';

export interface Combined extends Import {
  /** Why the hooks still call lint-staged itself. Nothing is lost by that. */
  kept: Untranslated[];
}

const NAME = /\blint-staged\b/;
/** These change how lint-staged works or what it prints, but not what passes. */
const HARMLESS_FLAG =
  /^(-[qvdr]+|--(quiet|verbose|debug|relative|no-stash|no-revert|allow-empty|continue-on-error|hide-unstaged)|(-p|--concurrent|--max-arg-length)(=\w+)?)$/;
const TAKES_VALUE = ['-p', '--concurrent', '--max-arg-length', '-c', '--config'];

export async function combineWithLintStaged(
  repo: Repository,
  callers: Import,
  lintStaged: Import | undefined,
): Promise<Combined> {
  // A command has many ways to run the script of another package: `cd`, `--workspaces`, lerna, turbo.
  const packages = (await nestedPackages(repo)).filter((folder) =>
    [...packageScripts(folder).values()].some((script) => NAME.test(script)),
  );
  const calls = ({ project, settings }: ImportedHook): boolean => {
    const text = textReachedBy([settings.entry, ...(settings.args ?? [])].join(' '), join(repo.root, project));
    return NAME.test(text) || packages.some((folder) => NAME.test(textReachedBy(text, folder)));
  };
  const hooks = callers.hooks.flatMap((hook) =>
    calls(hook) ? withinLimits(hook.source, () => withScriptsOpened(repo, hook, calls, [])) : [hook],
  );
  const found = hooks.filter(calls);
  const obstacles = found.flatMap((hook) => {
    const reason = obstacleTo(repo, hook, lintStaged) ?? obstacleInConditions(hook, found, lintStaged);
    const line = withoutMessages(hook.settings.entry)
      .split('\n')
      .findIndex((entry) => calls({ ...hook, settings: { ...hook.settings, entry } }));
    const text = hook.settings.entry.split('\n')[Math.max(line, 0)] ?? '';
    return reason ? [{ source: hook.source, text: text.trim(), reason }] : [];
  });
  if (!lintStaged) return { ...callers, kept: obstacles };
  if (obstacles.length > 0)
    return { ...callers, kept: [...obstacles, ...(lintStaged.hooks.length === 0 ? lintStaged.untranslated : [])] };

  const [call] = found;
  const others = hooks.filter((hook) => !found.includes(hook));
  const imported = sharingFilesWith(others, lintStaged);
  const inPlace = hooks.flatMap((hook) =>
    hook === call ? standIns(call, imported) : found.includes(hook) ? [] : hook,
  );
  return {
    hooks: call ? inPlace : [...imported.hooks, ...hooks],
    orphans: [...callers.orphans, ...imported.orphans],
    untranslated: [...callers.untranslated, ...lintStaged.untranslated],
    kept: [],
  };
}

/** The commands of the package script that the hook runs, if that is all that the package manager would do. */
function withScriptsOpened(
  repo: Repository,
  hook: ImportedHook,
  calls: (hook: ImportedHook) => boolean,
  open: string[],
): ImportedHook[] {
  const script = scriptCalledBy(plainWordsOf(hook), repo.root);
  if (!script || open.includes(script.name)) return [hook];
  const { name, text } = script;
  const { source, stage, project } = hook;
  return settingsOf({ source, name: stage, text, errexit: false }, stage).flatMap((settings) => {
    const inner = {
      project,
      source,
      stage,
      settings: { ...settings, ...inheritedFrom(hook) },
    };
    return calls(inner) ? withScriptsOpened(repo, inner, calls, [...open, name]) : [inner];
  });
}

/** None, unless the hook is one command at the root that gets nothing more. */
function plainWordsOf({ project, settings }: ImportedHook): string[] {
  const [command, ...others] = commandsOf(settings.entry, true) ?? [];
  const isPlain = project === '.' && settings.pass_filenames === false && !settings.env && !settings.args;
  const hasOwnInput = settings.interactive || settings.stdin;
  return isPlain && !hasOwnInput && command && !command.needsShell && others.length === 0 ? command.words : [];
}

/** Each flag with its value. Undefined if the hook is not a plain call. */
function flagsOf(hook: ImportedHook): string[] | undefined {
  const [program = '', ...args] = launchedBy(plainWordsOf(hook)).words;
  if (!/^((\.\/)?node_modules\/\.bin\/)?lint-staged(@.+)?$/.test(program)) return undefined;
  const flags: string[] = [];
  for (const arg of args.filter((word) => word !== '--'))
    flags.push(TAKES_VALUE.includes(flags.at(-1) ?? '') && !arg.startsWith('-') ? `${flags.pop()}=${arg}` : arg);
  return flags;
}

function obstacleTo(repo: Repository, call: ImportedHook, lintStaged: Import | undefined): string | undefined {
  if (call.stage !== 'pre-commit')
    return `the call is in \`${call.stage}\`, and only one in \`pre-commit\` is translated`;
  const flags = flagsOf(call);
  const { words, mayBeScript } = launchedBy(plainWordsOf(call));
  if (!flags || (mayBeScript && packageScripts(repo.root).has(words[0] ?? '')))
    return 'the call is a part of something that must run whole';
  const isOnlyConfig = (flag: string): boolean => {
    const file = /^(?:-c|--config)=(.+)/.exec(flag)?.[1];
    return (
      !!file && !!lintStaged?.hooks.every(({ source, project }) => project === '.' && source === posix.normalize(file))
    );
  };
  const flag = flags.find((one) => !HARMLESS_FLAG.test(one) && !isOnlyConfig(one));
  if (flag) return `\`${flag}\` has no counterpart`;
  if (!lintStaged?.hooks.length) return 'no config of lint-staged could be translated';
  const unread = lintStaged.untranslated.find(
    ({ source, reason }) => reason === NEEDS_RUNNING && !lintStaged.hooks.some((hook) => hook.source === source),
  );
  if (unread) return `only running \`${unread.source}\` would tell its commands`;
  return isFile(join(repo.root, '.pnp.cjs')) ? "under Plug'n'Play, only Yarn finds its tools" : undefined;
}

/** Only the first call gets stand-ins, and a condition's command runs in the folder of its hook. */
function obstacleInConditions(call: ImportedHook, calls: ImportedHook[], lintStaged?: Import): string | undefined {
  const tables = [call.settings.skip_when ?? [], call.settings.only_when ?? []].flat();
  const hasCommand = tables.some((table) => typeof table === 'object' && table.run);
  const isNested = lintStaged?.hooks.some(({ project }) => project !== '.');
  return (tables.length > 0 && calls.length > 1) || (hasCommand && isNested)
    ? 'its conditions cannot be passed on'
    : undefined;
}

/** What the hooks that take the place of a call keep of it. */
function inheritedFrom({ settings: { stop_on_error, skip_when, only_when } }: ImportedHook) {
  return { ...(stop_on_error && { stop_on_error }), ...(skip_when && { skip_when }), ...(only_when && { only_when }) };
}

function standIns(call: ImportedHook, lintStaged: Import): ImportedHook[] {
  const isSerial = flagsOf(call)?.some((flag) => /^(-p|--concurrent)=(false|1)$/.test(flag));
  const isRelative = flagsOf(call)?.some((flag) => /^(-[qvd]*r|--relative$)/.test(flag));
  const goesOn = flagsOf(call)?.includes('--continue-on-error');
  return lintStaged.hooks.map(({ step, settings: { stop_on_error, ...settings }, ...hook }) => ({
    ...hook,
    ...(step !== undefined && !isSerial && { step }),
    settings: {
      ...(isRelative ? withRelativePaths(settings) : settings),
      ...(stop_on_error && !goesOn && { stop_on_error }),
      ...inheritedFrom(call),
    },
  }));
}
