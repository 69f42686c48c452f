import { PLAIN_TERMINAL, Terminal } from '../../report/terminal.ts';
import { candidatesFor } from './candidates.ts';
import { shellNamed, USE_FILES } from './shells.ts';

const CONTROL = /[\0-\x1f\x7f]/g;

/** With no arguments it prints the shell's script, and after `--` it answers that script. Returns the exit code. */
export async function complete(shellName: string, args: string[]): Promise<number> {
  const [shell, terminal] = [shellNamed(shellName), new Terminal(PLAIN_TERMINAL)];
  if (args.length === 0) {
    terminal.print(shell.script);
    return 0;
  }
  const { words, format } = shell.read(args.slice(1));
  const current = words.at(-1) ?? '';
  const candidates = words.length > 1 ? await candidatesFor(words.slice(1, -1), current) : [];
  if (candidates === 'files') return USE_FILES;
  const fitting = candidates.filter(({ value }) => value.startsWith(current) && !value.match(CONTROL));
  for (const [value, { description }] of new Map(fitting.map((candidate) => [candidate.value, candidate])))
    terminal.print(`${format({ value, description: description?.replace(CONTROL, ' ') })}\n`);
  return 0;
}
