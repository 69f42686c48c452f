// Tells apart, in a tool's command line, what it judges, the flags that change its verdict, and the rest.
import { posix } from 'node:path';
import { pathAt } from '../../ecosystems/layout.ts';
import { type Argument, readArguments } from '../../tools/flags.ts';
import type { Tool } from '../../tools/tool.ts';
import { signOf } from './signs.ts';
import type { Survey } from './survey.ts';

export interface Parts {
  flags: string[];
  /** Files, folders and globs. For TypeScript, projects. */
  targets: string[];
}

/** They choose between fixing and checking, or set the report, the cache or the number of threads. */
const NEUTRAL_FLAG =
  /^--(check|diff|(no-)?(cache|colou?r|progress|incremental|summary)(-.*)?|(output-|out-)?format(ter)?|reporter|log-?level|verbose|concurrency|show-.*|statistics|exit-non-zero-on-fix|unsafe-fixes)$/;
const NEUTRAL_ROLES = ['fixing', 'checking', 'listing', 'dropped', 'reports'];
/** Their value may be a path, which is then no target. */
const PATH_FLAG =
  /^(-[cp]|--(.*-)?(config|tsconfig|rcfile|path|file|dir|pattern|exclude|ignore|project|package|workspace|outDir))$/;

export function partsOf(tool: Tool, words: string[], folder: string, survey: Survey): Parts {
  const end = words.includes('--') && tool.scope === 'project' ? words.indexOf('--') : words.length;
  const given = readArguments(
    tool.flags,
    words.slice(0, end).filter((word) => word !== '--'),
  );
  const mayBeTarget = (word: string): boolean => isGlob(word) || isPath(word, folder, survey) || word.includes('$');
  const flags: string[] = [];
  const targets: string[] = [];
  for (let at = 0; at < given.length; at++) {
    const [argument, next] = [given[at] as Argument, given[at + 1]];
    const { name, value, roles } = argument;
    if (name === '') targets.push(...argument.words);
    else if (!isProjectFlag(tool, name)) {
      // The row lists only some flags. Of any other, the next word tells whether it is a value.
      const isOpen = roles.length === 0 && value === undefined && !tool.check.includes(name) && next?.name === '';
      const values = isOpen ? next.words.filter((word) => PATH_FLAG.test(name) || !mayBeTarget(word)) : [];
      if (!isNeutral(tool, argument)) flags.push(...argument.words, ...values);
      at += values.length;
    }
  }
  return { flags: [...flags, ...words.slice(end)], targets: targets.map((target) => tidied(tool, target)) };
}

export function isTypeScript({ program }: Tool): boolean {
  return program.endsWith('tsc');
}

export function isGlob(word: string): boolean {
  return /[*?{]|^!|\.\.\.$/.test(word);
}

export function isPath(word: string, folder: string, survey: Survey): boolean {
  const path = pathAt(folder, word);
  return path !== undefined && (survey.has(path) || survey.has(`${path}/`));
}

function isProjectFlag(tool: Tool, name: string): boolean {
  return isTypeScript(tool) && /^(-[bp]|--build|--project)$/.test(name);
}

function isNeutral(tool: Tool, { name, value, roles }: Argument): boolean {
  const isOwn = value === undefined && [...(tool.fix ?? []), ...tool.check].includes(name);
  const isListed = NEUTRAL_FLAG.test(name) || Boolean(signOf(tool).neutralFlags?.test(name));
  return isOwn || isListed || roles.some((role) => NEUTRAL_ROLES.includes(role));
}

function tidied(tool: Tool, target: string): string {
  // To Go, `./cmd` is a folder and `cmd` a package.
  if (tool.ecosystem === 'go') return target;
  const path = posix.normalize(target).replace(/(?<=.)\/$/, '');
  return isTypeScript(tool) && posix.basename(path) === 'tsconfig.json' ? posix.dirname(path) : path;
}
