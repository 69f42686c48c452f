// Starting a process stops Node for milliseconds and slows it afterwards. So the questions that open every run go to
// one `sh`, which starts the gits side by side; they write to files, and never wait for us to read.
import { spawn } from 'node:child_process';
import { closeSync, fstatSync, openSync, readSync, unlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { hasStrayBytes } from '../support/bytes.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { quoteWord } from '../support/shell-words.ts';
import { trace } from '../support/trace.ts';

export interface Question {
  args: string[];
  env?: Record<string, string>;
}

/** The output of each. Undefined if any went wrong: asked again one by one, git will say what. */
export async function askTogether(
  questions: Question[],
  cwd: string,
  env: NodeJS.ProcessEnv,
  folder: string,
): Promise<Buffer[] | undefined> {
  // More gits than cores would only take turns, and take them from Node, which is still loading.
  const inBackground = Math.min(questions.length, Math.max(2, availableParallelism())) - 1;
  const commands = questions.map(({ args, env: own = {} }, i) => {
    const variables = Object.entries(own).map(([name, value]) => `${name}=${quoteWord(value)} `);
    const ending = i < inBackground ? `& p${i}=$!` : '|| failed=1';
    return `${variables.join('')}git ${args.map(quoteWord).join(' ')} >&${i + 3} ${ending}`;
  });
  const waits = questions.slice(0, inBackground).map((_, i) => `wait $p${i} || failed=1`);
  const script = ['failed=0', ...commands, ...waits, 'exit $failed'].join('\n');
  if (IS_WINDOWS || hasStrayBytes(script + cwd)) return undefined;
  for (const { args } of questions) trace(() => `git ${args.join(' ')}`);

  const files: number[] = [];
  try {
    for (const i of questions.keys()) {
      const path = join(folder, `answer-${process.pid}-${i}`);
      files.push(openSync(path, 'w+', 0o600));
      unlinkSync(path);
    }
    const child = spawn('/bin/sh', ['-c', script], { cwd, env, stdio: ['ignore', 'ignore', 'ignore', ...files] });
    const status = await new Promise((settle) => child.on('error', settle).on('exit', settle));
    return status === 0 ? files.map(readFromStart) : undefined;
  } catch {
    return undefined;
  } finally {
    for (const fd of files) closeSync(fd);
  }
}

function readFromStart(fd: number): Buffer {
  const bytes = Buffer.allocUnsafe(fstatSync(fd).size);
  if (readSync(fd, bytes, 0, bytes.length, 0) < bytes.length) throw new Error('short read');
  return bytes;
}
