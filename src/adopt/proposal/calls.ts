// Turns the commands that run a known tool into the settings of its hooks.
import { posix } from 'node:path';
import { pathAt } from '../../ecosystems/layout.ts';
import { pathFilter } from '../../files/pattern.ts';
import { groupBy } from '../../support/collections.ts';
import type { Tool } from '../../tools/tool.ts';
import type { OwnCommand } from './own-commands.ts';
import { anyOf, globPattern, pathsPattern } from './patterns.ts';
import { signOf } from './signs.ts';
import type { Survey } from './survey.ts';

/** One hook, in one folder. */
export interface Use {
  folder: string;
  args: string[];
  files?: string | undefined;
  exclude?: string | undefined;
}

export interface Call extends OwnCommand {
  flags: string[];
  /** The files, folders and globs that it judges. For TypeScript, the projects. */
  targets: string[];
}

/** They choose between fixing and checking, or set the report, the cache or the number of threads. */
const NEUTRAL_FLAG =
  /^--(fix|write|write-changes|check|check-only|diff|list-different|(no-)?(cache|colou?r|progress|incremental|summary)(-.*)?|(output-|out-)?format(ter)?|output-file|reporter|log-?level|verbose|concurrency|show-.*|statistics|exit-non-zero-on-fix|unsafe-fixes)$/;
const IDLE_FLAG = /^--(watch|version|help|init|print-config|exit-zero|stdin.*)$/;
/** Their value may be a path, which is then no target. */
const PATH_FLAG =
  /^(-[cipx]|--(.*-)?(config|tsconfig|rcfile|path|file|dir|location|pattern|exclude|ignore|skip|project|package|workspace|plugin|outDir))$/;
const CHECKING_TASK = /^(?!build|pre|post).*(type|check|lint|tsc|verify|validate)/i;
const FIXING_FLAG = /^(-w|--(fix|write|apply))/;
const WHOLE_FOLDER = /^(\.|\.\/\.\.\.|\*\*(\/\*)?)$/;

export function callsOf(tool: Tool, commands: OwnCommand[], survey: Survey): Call[] {
  const { command: start = new RegExp(`^${tool.program}(?= |$)`), idleFlags } = signOf(tool);
  return commands.flatMap((command) => {
    const head = start.exec(command.words.join(' '))?.[0];
    const words = head === undefined ? undefined : command.words.slice(head.split(' ').length);
    if (!words || words.some((word) => IDLE_FLAG.test(word) || idleFlags?.test(word))) return [];
    return { ...command, ...parted(tool, words, command.folder ?? '', survey) };
  });
}

/** Whether it is known where it runs and on what. */
export function isPlain({ folder, flags, targets }: Call, survey: Survey): boolean {
  const isKnown = (target: string): boolean => isGlob(target) || isPath(target, folder ?? '', survey);
  if (folder === undefined || !survey.has(folder) || !survey.isOwn(folder)) return false;
  return ![...flags, ...targets].some((word) => word.includes('$')) && targets.every(isKnown);
}

/** In each folder, the call that is most like a check counts, with those that differ from it only in their targets. */
export function usesIn(tool: Tool, calls: Call[], survey: Survey): Use[] {
  const rank = ({ task, words }: Call): number =>
    Number(!CHECKING_TASK.test(task)) + 2 * Number(words.some((word) => FIXING_FLAG.test(word)));
  return [...groupBy(calls, ({ folder }) => folder ?? '')].flatMap(([folder, some]) => {
    const first = some.toSorted((a, b) => rank(a) - rank(b))[0] as Call;
    const { flags } = first;
    const alike = some.filter((call) => rank(call) === rank(first) && call.flags.join() === flags.join());
    const lists = alike.map(({ targets }) => (targets.some((one) => WHOLE_FOLDER.test(one)) ? [] : targets));
    if (tool.scope === 'files') return { folder, args: flags, ...filterFor(lists, folder, survey) };
    const distinct = new Map(lists.map((targets) => [targets.join(), projectArgs(tool, flags, targets)]));
    return [...distinct.values()].map((args) => ({ folder, args }));
  });
}

export function isTypeScript({ program }: Tool): boolean {
  return program.endsWith('tsc');
}

function projectArgs(tool: Tool, flags: string[], targets: string[]): string[] {
  if (!isTypeScript(tool)) return [...flags, ...targets];
  const others = flags.filter((flag) => flag !== '-b');
  return [...(flags.includes('-b') ? ['-b'] : targets.length > 0 ? ['-p'] : []), ...targets, ...others];
}

function parted(tool: Tool, all: string[], folder: string, survey: Survey): Pick<Call, 'flags' | 'targets'> {
  const { neutralFlags } = signOf(tool);
  const own = [...(tool.fix ?? []), ...tool.check];
  const end = all.includes('--') && tool.scope === 'project' ? all.indexOf('--') : all.length;
  const words = all.slice(0, end).filter((word) => word !== '--');
  const flags: string[] = [];
  const targets: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i] as string;
    const [name = ''] = word.split('=');
    const next = words[i + 1];
    if (!word.startsWith('-')) targets.push(word);
    else if (isTypeScript(tool) && /^(-[bp]|--build|--project)$/.test(word))
      flags.push(...(/b/.test(word) ? ['-b'] : []));
    else {
      const isSwitch = own.includes(word) || word !== name || next === undefined || next.startsWith('-');
      const isNeutral = NEUTRAL_FLAG.test(name) || neutralFlags?.test(name) || own.includes(word);
      const takesPath = PATH_FLAG.test(name) && !(name.length === 2 && isNeutral);
      const hasValue =
        !isSwitch && (takesPath || !(isGlob(next) || isPath(next, folder, survey) || next.includes('$')));
      if (!isNeutral) flags.push(...words.slice(i, hasValue ? i + 2 : i + 1));
      if (hasValue) i++;
    }
  }
  // The row of clippy ends in these words anyway.
  const tail = /^-- (-D ?|--deny[ =])warnings$/.test(all.slice(end).join(' ')) ? [] : all.slice(end);
  const tidy = (target: string): string =>
    target.endsWith('...') ? target : posix.normalize(target).replace(/(?<=.)\/$/, '');
  const projectOf = (target: string): string =>
    posix.basename(target) === 'tsconfig.json' ? posix.dirname(target) : target;
  return {
    flags: [...flags, ...tail],
    targets: targets.map(tidy).map(isTypeScript(tool) ? projectOf : String),
  };
}

function filterFor(lists: string[][], folder: string, survey: Survey): Pick<Use, 'files' | 'exclude'> {
  const targets = lists.flat().filter((target) => !target.startsWith('!'));
  const negated = lists.flat().filter((target) => target.startsWith('!'));
  const paths = targets.filter((one) => !isGlob(one)).map((one) => (survey.has(`${folder}${one}/`) ? `${one}/` : one));
  const files = anyOf([pathsPattern(paths), ...targets.filter(isGlob).map(globPattern)]);
  const isWhole = lists.some((list) => list.length === 0) || survey.filesIn(folder).names.every(pathFilter({ files }));
  return { files: isWhole ? undefined : files, exclude: anyOf(negated.map((glob) => globPattern(glob.slice(1)))) };
}

function isGlob(word: string): boolean {
  return /[*?{]|^!|\.\.\.$/.test(word);
}

function isPath(word: string, folder: string, survey: Survey): boolean {
  const path = pathAt(folder, word);
  return path !== undefined && (survey.has(path) || survey.has(`${path}/`));
}
