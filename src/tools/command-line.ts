// Puts a known tool's command together from its row, the hook's `args`, and what an adapter changes.
import { pathWithin } from '../support/paths.ts';
import type { Request } from './adapters/adapter.ts';
import type { HookArguments } from './arguments.ts';
import type { Argument } from './flags.ts';
import { pathFromAbove, targetsAmong, wordsFromAbove } from './paths.ts';
import type { Tool } from './tool.ts';

export interface Call {
  tool: Tool;
  program: string;
  args: HookArguments;
  /** The hook's folder. */
  directory: string;
  isFixing: boolean;
  passesNames: boolean;
}

export function commandMaker(call: Call, given: string[]): Request['command'] {
  const { tool, program, args, directory, passesNames } = call;
  const usualForm = (call.isFixing && tool.fix) || tool.check;
  return ({ form = usualForm, flags = [], files = given, target = tool.wholeProject, from = directory } = {}) => {
    const isFixing = call.isFixing && (form !== tool.check || !tool.fix);
    const own = args.passedOn(isFixing);
    const below = pathWithin(from, directory);
    const words = below ? wordsFromAbove(tool, own, directory, below) : own.flatMap((it) => it.words);
    const moved = (path: string): string => (below ? pathFromAbove(path, below) : path);
    const targets = targetsAmong(tool, own, directory);
    const usual = passesNames ? [] : (target ?? []);
    // Told nothing, a tool that starts higher up would judge more than the hook's folder.
    const isTooWide = below && usual.length + files.length === 0;
    const whole = targets.length > 0 ? [] : (isTooWide ? ['.'] : usual).map(moved);
    const last = lastWords(tool, own, targets).filter((word) => word !== '--' || !words.includes(word));
    const start = [program, ...args.formBeside(form, isFixing)];
    return {
      flagsAt: start.length,
      argv: [...start, ...flags, ...words, ...last, ...whole],
      // Several tools take `@name` for a file of arguments.
      files: files.map((file) => moved(file).replace(/^@/, './@')),
      ...(below && { directory: from }),
    };
  };
}

/** Without a `--`, a flag that takes a list, or that lacks its value, would swallow the names of the files. */
function lastWords({ lastArgs, scope, flags }: Tool, own: Argument[], targets: Argument[]): string[] {
  if (lastArgs) return lastArgs;
  const last = own.at(-1);
  // Go's programs take all that follows a file for more files.
  const isOpen = last !== undefined && !(flags && targets.includes(last));
  return scope === 'files' && isOpen ? ['--'] : [];
}
