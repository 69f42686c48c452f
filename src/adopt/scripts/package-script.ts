// The script of package.json that a command runs, as the package manager would put it together.
import { packageScripts } from '../../ecosystems/package-json.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { commandsOf } from './commands.ts';
import { launchedBy, withoutPlainFlags } from './launchers.ts';

export interface PackageScript {
  name: string;
  /** A list of commands, with the caller's arguments at its end. */
  text: string;
}

/** Undefined unless running that text is all that the package manager would do. */
export function scriptCalledBy(command: string[], folder: string): PackageScript | undefined {
  const { words, mayBeScript } = launchedBy(command);
  const [name = '', ...given] = words;
  const scripts = packageScripts(folder);
  const script = mayBeScript ? scripts.get(name) : undefined;
  if (script === undefined || scripts.has(`pre${name}`) || scripts.has(`post${name}`)) return undefined;
  const args = forwardedBy(command[0], given);
  // The package manager sets variables that a script may read.
  if (!args || script.includes('$') || !commandsOf(script, false)) return undefined;
  return { name, text: [script, ...args.map(quoteWord)].join(' ') };
}

/** npm keeps the flags before a `--` for itself. Undefined if one of them may matter. */
function forwardedBy(manager: string | undefined, args: string[]): string[] | undefined {
  if (manager !== 'npm') return args[0] === '--' ? args.slice(1) : args;
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const operands = withoutPlainFlags(args.slice(0, end));
  return operands.some((word) => word.startsWith('-')) ? undefined : [...operands, ...args.slice(end + 1)];
}
