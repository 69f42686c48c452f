// The script of package.json that a command runs, as the package manager would put it together.
import { packageScripts } from '../../ecosystems/package-json.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { commandsOf } from './commands.ts';
import { forwardedBy, launchedBy } from './launchers.ts';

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
