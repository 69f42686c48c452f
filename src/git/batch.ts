// Part of the shortcut `prefetch`. Starting a process stops Node for milliseconds, so the queries go to one `sh`, which
// starts the gits. They write to files, and never wait for us to read.
import { spawn } from 'node:child_process';
import { closeSync, fstatSync, openSync, readSync, unlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { hasStrayBytes } from '../support/bytes.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { trace } from '../support/trace.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import type { Query } from './queries.ts';

/** The output of each, as soon as it is whole. Undefined for one that went wrong: asked again alone, git will say why. */
export function runTogether(
  queries: Query[],
  cwd: string,
  env: NodeJS.ProcessEnv,
  folder: string,
): Promise<Buffer | undefined>[] {
  const script = scriptFor(queries);
  if (IS_WINDOWS || hasStrayBytes(script + cwd)) return [];
  for (const { args } of queries) trace(() => `git ${args.join(' ')}`);

  const files: number[] = [];
  const closeFiles = (): void => {
    for (const fd of files.splice(0)) closeSync(fd);
  };
  try {
    for (const i of queries.keys()) {
      const path = join(folder, `answer-${process.pid}-${i}`);
      files.push(openSync(path, 'w+', 0o600));
      unlinkSync(path);
    }
    const child = spawn('/bin/sh', ['-c', script], { cwd, env, stdio: ['ignore', 'pipe', 'ignore', ...files] });
    const settlers: ((answer?: Buffer) => void)[] = [];
    child.stdout?.on('data', (digits: Buffer) => {
      for (const digit of digits) settlers[digit - 0x30]?.(readFromStart(files[digit - 0x30] ?? -1));
    });
    child
      .on('error', () => {})
      .on('close', () => {
        for (const settle of settlers) settle();
        closeFiles();
      });
    return queries.map(() => new Promise((settle) => settlers.push(settle)));
  } catch {
    closeFiles();
    return [];
  }
}

/** It prints the number of each query that git has answered. */
function scriptFor(queries: Query[]): string {
  // One core is left to Node, which is still loading. A single lane would end later than Node does.
  const lanes = Array.from({ length: Math.max(2, availableParallelism() - 1) }, (): string[] => []);
  for (const [i, { args, env = {} }] of queries.entries()) {
    const variables = Object.entries(env).map(([name, value]) => `${name}=${quoteWord(value)} `);
    lanes[i % lanes.length]?.push(
      `${variables.join('')}git ${args.map(quoteWord).join(' ')} >&${i + 3} && printf ${i};`,
    );
  }
  return lanes.flatMap((lane) => (lane.length > 0 ? `{ ${lane.join(' ')} }` : [])).join(' & ');
}

function readFromStart(fd: number): Buffer | undefined {
  try {
    const bytes = Buffer.allocUnsafe(fstatSync(fd).size);
    return readSync(fd, bytes, 0, bytes.length, 0) === bytes.length ? bytes : undefined;
  } catch {
    return undefined;
  }
}
