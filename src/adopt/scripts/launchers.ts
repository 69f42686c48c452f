// What a command runs, behind `npx`, `pnpm exec`, `npm run` and their like.
import { posix } from 'node:path';

export interface Launched {
  /** The program or script, and its arguments. */
  words: string[];
  /** A script of package.json with that name is what runs, if there is one. */
  mayBeScript: boolean;
}

/** They do not change what runs, or where. */
const PLAIN_FLAGS = ['-s', '--silent', '-q', '--quiet', '-y', '--yes', '--no', '--no-install', '--bun', '--'];
const INTERPRETERS = ['node', 'tsx', 'ts-node', 'sh', 'bash', 'python', 'python3'];

export function launchedBy(words: string[]): Launched {
  const [program = '', ...args] = words;
  const rest = withoutPlainFlags(args);
  if (['npx', 'pnpx', 'bunx'].includes(program)) return { words: rest, mayBeScript: false };
  if (!['npm', 'pnpm', 'yarn', 'bun'].includes(program)) return { words, mayBeScript: false };
  const [verb = '', ...after] = rest;
  if (['exec', 'x', 'dlx'].includes(verb)) return { words: withoutPlainFlags(after), mayBeScript: false };
  return { words: ['run', 'run-script'].includes(verb) ? withoutPlainFlags(after) : rest, mayBeScript: true };
}

/** A hook's id for the command, such as `lint-css` for `npm run lint:css`. */
export function idOf(words: string[]): string {
  const command = words.filter((word) => !word.includes('='));
  const named = launchedBy(command.slice(command[0] === 'uv' && command[1] === 'run' ? 2 : 0)).words;
  const [program = '', operand] = named.filter((word) => !word.startsWith('-'));
  const name = posix.parse(INTERPRETERS.includes(program) && operand ? operand : program).name;
  return name.replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-').replace(/^-|-$/g, '') || 'command';
}

/** npm keeps the flags before a `--` for itself. Undefined if one of them may matter. */
export function forwardedBy(manager: string | undefined, args: string[]): string[] | undefined {
  if (manager !== 'npm') return args[0] === '--' ? args.slice(1) : args;
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const operands = withoutPlainFlags(args.slice(0, end));
  return operands.some((word) => word.startsWith('-')) ? undefined : [...operands, ...args.slice(end + 1)];
}

export function withoutPlainFlags(words: string[]): string[] {
  return PLAIN_FLAGS.includes(words[0] ?? '') ? withoutPlainFlags(words.slice(1)) : words;
}
