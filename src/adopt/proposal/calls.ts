// Turns the commands that run a known tool into the settings of its hooks.
import { groupBy } from '../../support/collections.ts';
import { waiversFor } from '../../tools/arguments.ts';
import type { Tool } from '../../tools/tool.ts';
import type { OwnCommand } from './own-commands.ts';
import { isGlob, isPath, isTypeScript, type Parts, partsOf } from './parts.ts';
import { anyOf, globsPattern, pathsPattern } from './patterns.ts';
import { signOf } from './signs.ts';
import type { Survey } from './survey.ts';

/** One hook, in one folder. */
export interface Use {
  folder: string;
  args: string[];
  /** The repository's own command, where the row's would be stricter. */
  entry?: string | undefined;
  files?: string | undefined;
  exclude?: string | undefined;
}

type Call = OwnCommand & Parts;

const IDLE_FLAG = /^--(watch|version|help|init|print-config|stdin.*)$/;
const LENIENT_FLAG = /^--(exit-zero|no-exit-code)$/;
const FIXING_FLAG = /^(-w|--(fix|write|apply))/;
const CHECKING_TASK = /^(?!build|pre|post).*(type|check|lint|tsc|verify|validate)/i;
const WHOLE_FOLDER = /^(\.|\.\/\.\.\.|\*\*(\/\*)?)$/;

export function callsOf(tool: Tool, commands: OwnCommand[], survey: Survey): Call[] {
  const { command: start = new RegExp(`^${tool.program}(?= |$)`), idleFlags } = signOf(tool);
  return commands.flatMap((command) => {
    const head = start.exec(command.words.join(' '))?.[0];
    const words = head === undefined ? undefined : command.words.slice(head.split(' ').length);
    if (!words || words.some((word) => IDLE_FLAG.test(word) || idleFlags?.test(word))) return [];
    const parts = partsOf(tool, words, command.folder ?? '', survey);
    // Given sources, the compiler reads no tsconfig.json.
    if (isTypeScript(tool) && parts.targets.some((target) => /\.[cm]?[jt]sx?$/.test(target))) return [];
    return { ...command, ...parts, mayFail: command.mayFail || words.some((word) => LENIENT_FLAG.test(word)) };
  });
}

/** Whether it is known where it runs and on what. */
export function isPlain({ folder, flags, targets }: Call, survey: Survey): boolean {
  if (folder === undefined || !survey.has(folder) || (folder && survey.isHidden(folder))) return false;
  const isKnown = (target: string): boolean => isGlob(target) || isPath(target, folder, survey);
  return ![...flags, ...targets].some((word) => word.includes('$')) && targets.every(isKnown);
}

/** In each folder, the call that is most like a check counts, with those that differ from it only in their targets. */
export function usesIn(tool: Tool, calls: Call[], survey: Survey): Use[] {
  const rank = ({ task, words }: Call): number =>
    Number(!CHECKING_TASK.test(task)) + 2 * Number(words.some((word) => FIXING_FLAG.test(word)));
  // `biome lint` and `biome format` each do a part of `biome check`.
  const partOf = ({ flags: [word = ''] }: Call): string => (/^\w/.test(word) ? word : '');
  const isRepeat = (call: Call): boolean =>
    partOf(call) !== '' && calls.some((other) => other.folder === call.folder && partOf(other) === '');
  const needed = calls.filter((call) => !isRepeat(call));
  return [...groupBy(needed, (call) => `${call.folder} ${partOf(call)}`).values()].flatMap((some) => {
    const first = some.toSorted((a, b) => rank(a) - rank(b))[0] as Call;
    const alike = some.filter((call) => rank(call) === rank(first) && call.flags.join() === first.flags.join());
    if (tool.scope === 'files') return { ...useOf(tool, first, []), ...filterFor(alike, survey) };
    const uses = alike.map((call) => useOf(tool, call, targetsOf(call)));
    return [...new Map(uses.map((use) => [use.args.join(), use])).values()];
  });
}

function useOf(tool: Tool, { folder = '', flags, words }: Call, targets: string[]): Use {
  if (isTypeScript(tool)) {
    const builds = words.includes('-b') || words.includes('--build');
    return { folder, args: [...(builds ? ['-b'] : targets.length > 0 ? ['-p'] : []), ...targets, ...flags] };
  }
  const { stricter } = signOf(tool);
  const line = words.join(' ');
  if (stricter && !stricter.unless.test(line)) {
    const dropped = words.filter((word) => word.startsWith('-') && tool.check.includes(word));
    return { folder, entry: stricter.entry, args: [...dropped, ...flags] };
  }
  // The row of clippy ends in these words anyway.
  const isRepeated = /(^| )-- (-D ?|--deny[ =])warnings$/.test(flags.join(' '));
  return {
    folder,
    args: [...waiversFor(tool, words), ...(isRepeated ? flags.slice(0, flags.indexOf('--')) : flags), ...targets],
  };
}

/** None for the whole folder. */
function targetsOf({ targets }: Call): string[] {
  return targets.some((target) => WHOLE_FOLDER.test(target)) ? [] : targets.filter((target) => !target.startsWith('!'));
}

function filterFor(calls: Call[], survey: Survey): Pick<Use, 'files' | 'exclude'> {
  const folder = calls[0]?.folder ?? '';
  const targets = calls.flatMap(targetsOf);
  const negated = calls.flatMap((call) => call.targets).filter((target) => target.startsWith('!'));
  const paths = targets.filter((one) => !isGlob(one)).map((one) => (survey.has(`${folder}${one}/`) ? `${one}/` : one));
  const files = anyOf([pathsPattern(paths), globsPattern(targets.filter(isGlob))]);
  const isWhole = calls.some((call) => targetsOf(call).length === 0);
  return { files: isWhole ? undefined : files, exclude: globsPattern(negated.map((glob) => glob.slice(1))) };
}
