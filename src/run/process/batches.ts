import { hasStrayBytes } from '../../support/bytes.ts';
import { IS_WINDOWS } from '../../support/environment.ts';

/** Fewer files than this are not worth a process of their own. */
const MIN_FILES_PER_BATCH = 4;
/** A name that is not UTF-8 goes through a `sh` script, which is one argument, and Linux allows 128 KiB for each. */
const STRAY_NAME_LIMIT = 60_000;
/** The pointer to an argument and its terminator; on Windows, its quotes and a space. */
const ARGUMENT_OVERHEAD = IS_WINDOWS ? 3 : 9;

export interface BatchRules {
  /** The words that come before the file names. */
  argv: string[];
  env: NodeJS.ProcessEnv;
  /** How many batches can run at once. */
  lanes: number;
  maxFiles: number | undefined;
}

/** Splits files into the argument lists of a hook's processes. There is always at least one. */
export function makeBatches(files: string[], { argv, env, lanes, maxFiles }: BatchRules): string[][] {
  const { names, sizes, hasStrays } = asArguments(files);
  const limit = hasStrays || argv.some(hasStrayBytes) ? STRAY_NAME_LIMIT : commandLimit(env);
  const room = limit - totalSize(argv);
  const perBatch = maxFiles ?? Math.max(MIN_FILES_PER_BATCH, Math.ceil(names.length / lanes));

  let batch: string[] = [];
  const batches = [batch];
  let used = 0;
  for (let i = 0; i < names.length; i++) {
    const size = sizes[i] as number;
    if (batch.length >= perBatch || (batch.length > 0 && used + size > room)) {
      batch = [];
      batches.push(batch);
      used = 0;
    }
    batch.push(names[i] as string);
    used += size;
  }
  return batches;
}

/** Hooks with equal filters share one list, which is measured once. */
const measured = new WeakMap<string[], { names: string[]; sizes: number[]; hasStrays: boolean }>();

function asArguments(files: string[]) {
  let known = measured.get(files);
  if (!known) {
    const names = files.map((file) => (file.startsWith('-') ? `./${file}` : file));
    const text = names.join('');
    const isAscii = !/[^\0-\x7f]/.test(text);
    const sizes = names.map((name) => (isAscii ? name.length + ARGUMENT_OVERHEAD : sizeOf(name)));
    known = { names, sizes, hasStrays: !isAscii && hasStrayBytes(text) };
    measured.set(files, known);
  }
  return known;
}

function commandLimit(env: NodeJS.ProcessEnv): number {
  // Any Windows program may turn out to be a batch file, and cmd.exe takes 8,191 characters.
  if (IS_WINDOWS) return 7000;
  const environment = totalSize(Object.entries(env).map(([name, value]) => `${name}=${value}`));
  // Linux allows 2 MiB by default; half is left for a wrapper that adds to the command.
  return (process.platform === 'linux' ? 2 ** 20 : 2 ** 18) - environment - 4096;
}

function totalSize(words: string[]): number {
  return words.reduce((sum, word) => sum + sizeOf(word), 0);
}

function sizeOf(word: string): number {
  return Buffer.byteLength(word) * (hasStrayBytes(word) ? 4 : 1) + ARGUMENT_OVERHEAD;
}
