import { hasStrayBytes } from '../support/bytes.ts';
import { IS_WINDOWS } from '../support/environment.ts';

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
  passesThroughCmd?: boolean;
  /** How many batches can run at once. */
  concurrency: number;
  maxFiles: number | undefined;
}

/** Splits files into the argument lists of a hook's processes. There is always at least one. */
export function makeBatches(files: string[], rules: BatchRules): string[][] {
  const { argv, concurrency, maxFiles } = rules;
  const names = files.map((file) => (file.startsWith('-') ? `./${file}` : file));
  const limit = names.some(hasStrayBytes) || argv.some(hasStrayBytes) ? STRAY_NAME_LIMIT : commandLimit(rules);
  const room = limit - totalSize(argv);
  const perBatch = maxFiles ?? Math.max(MIN_FILES_PER_BATCH, Math.ceil(names.length / concurrency));

  let batch: string[] = [];
  const batches = [batch];
  let used = 0;
  for (const name of names) {
    const size = sizeOf(name);
    if (batch.length >= perBatch || (batch.length > 0 && used + size > room)) {
      batch = [];
      batches.push(batch);
      used = 0;
    }
    batch.push(name);
    used += size;
  }
  return batches;
}

function commandLimit({ env, passesThroughCmd }: BatchRules): number {
  // Windows takes 32,767 characters and cmd.exe 8,191. Some are left for full paths, and for a wrapper's own words.
  if (IS_WINDOWS) return passesThroughCmd ? 7000 : 30_000;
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
