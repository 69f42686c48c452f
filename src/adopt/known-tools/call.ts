// The one program that an imported hook runs, behind launchers and package scripts.
import { posix } from 'node:path';
import { packageScripts } from '../../ecosystems/package-json.ts';
import { splitWords } from '../../syntax/shell-words.ts';
import type { ImportedHook } from '../importer.ts';
import { commandsOf } from '../scripts/commands.ts';
import { forwardedBy, launchedBy, withoutPlainFlags } from '../scripts/launchers.ts';
import { scriptCalledBy } from '../scripts/package-script.ts';

export interface ProgramCall {
  /** A program's name, or a package's. */
  name: string;
  args: string[];
  /** The launcher would download the program if the project did not have it. */
  mayDownload: boolean;
  /** The package scripts that lead to it. */
  scripts: string[];
}

const FILES_IN_THE_MIDDLE = /^(.*) "\$@"( .*)$/;
const UV_RUN = /^uv run( (--frozen|--locked|--no-sync|-q|--quiet|--))*(?= [^-])/;
const OWN_COPY = /^(\.\/)?(node_modules\/\.bin|\.venv\/bin)\//;

/** Undefined if the hook does more. The files that it is given are not among the arguments. */
export function programCallOf({ settings }: ImportedHook, folder: string): ProgramCall | undefined {
  const { entry, shell, args, stdin, interactive } = settings;
  if (args || stdin || interactive) return undefined;
  const [, before, after] = FILES_IN_THE_MIDDLE.exec(entry) ?? [];
  // What follows the files must be flags, for which the order does not matter.
  const inShell = after?.startsWith(' -') ? wordsOfOneCommand(before + after) : undefined;
  const words = shell ? inShell : splitWords(entry);
  return words && callOf(words, folder, []);
}

function callOf(command: string[], folder: string, scripts: string[]): ProgramCall | undefined {
  const script = scriptCalledBy(command, folder);
  if (script === undefined) return launchOf(command, folder, scripts);
  const words = scripts.includes(script.name) ? undefined : wordsOfOneCommand(script.text);
  return words && callOf(words, folder, [...scripts, script.name]);
}

function launchOf(command: string[], folder: string, scripts: string[]): ProgramCall | undefined {
  const [launcher = '', ...rest] = command;
  const uvWords = UV_RUN.exec(command.join(' '))?.[0].split(' ').length;
  const { words, mayBeScript } = launchedBy(command.slice(uvWords));
  const [name = '', ...given] = words;
  // These take the newest release, whatever the project has.
  if (launcher === 'pnpx' || withoutPlainFlags(rest)[0] === 'dlx') return undefined;
  if (mayBeScript && (launcher === 'npm' || packageScripts(folder).has(name))) return undefined;
  const isAfterEnd = command.slice(0, -words.length).includes('--');
  const args = launcher === 'npm' && !isAfterEnd ? forwardedBy(launcher, given) : given;
  const mayDownload = !mayBeScript && ['npx', 'npm', 'bunx', 'bun'].includes(launcher);
  return args && { name: OWN_COPY.test(name) ? posix.basename(name) : name, args, mayDownload, scripts };
}

function wordsOfOneCommand(script: string): string[] | undefined {
  const [command, ...others] = commandsOf(script, false) ?? [];
  return command && !command.needsShell && others.length === 0 ? command.words : undefined;
}
