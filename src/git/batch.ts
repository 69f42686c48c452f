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

const POLL_MS = 1;

export interface Question {
  args: string[];
  env?: Record<string, string>;
}

/** The output of each, as soon as it is whole. Undefined for one that went wrong: asked again alone, git will say why. */
export function askTogether(
  questions: Question[],
  cwd: string,
  env: NodeJS.ProcessEnv,
  folder: string,
): Promise<Buffer | undefined>[] {
  const script = scriptFor(questions);
  if (IS_WINDOWS || hasStrayBytes(script + cwd)) return [];
  for (const { args } of questions) trace(() => `git ${args.join(' ')}`);

  const files: number[] = [];
  const closeFiles = (): void => {
    for (const fd of files.splice(0)) closeSync(fd);
  };
  try {
    for (let i = 0; i <= questions.length; i++) {
      const path = join(folder, `answer-${process.pid}-${i}`);
      files.push(openSync(path, 'ax+', 0o600));
      unlinkSync(path);
    }
    const [progress = -1, ...outputs] = files;
    const child = spawn('/bin/sh', ['-c', script], { cwd, env, stdio: ['ignore', progress, 'ignore', ...outputs] });
    const waiting = new Map<number, (answer?: Buffer) => void>();
    const collect = (): void => {
      for (const i of readFromStart(progress)?.map((digit) => digit - 0x30) ?? []) {
        waiting.get(i)?.(readFromStart(outputs[i] ?? -1));
        waiting.delete(i);
      }
    };
    // A pipe would need no polling, but takes Node longer to set up.
    const timer = setInterval(collect, POLL_MS);
    const finish = (): void => {
      clearInterval(timer);
      if (files.length > 0) collect();
      for (const settle of waiting.values()) settle();
      closeFiles();
    };
    child.on('error', finish).on('exit', finish);
    return questions.map((_, i) => new Promise((settle) => waiting.set(i, settle)));
  } catch {
    closeFiles();
    return [];
  }
}

/** It prints the number of each question that git has answered. */
function scriptFor(questions: Question[]): string {
  // One core is left to Node while it loads. By the last question it only waits, so that one need not take its turn.
  const lanes = Array.from({ length: Math.max(1, availableParallelism() - 1) }, () => '');
  for (const [i, { args, env = {} }] of questions.entries()) {
    const variables = Object.entries(env).map(([name, value]) => `${name}=${quoteWord(value)} `);
    const command = `${variables.join('')}git ${args.map(quoteWord).join(' ')} >&${i + 3} && printf ${i}`;
    lanes[i % lanes.length] += command + (i + lanes.length === questions.length - 1 ? ' & ' : '; ');
  }
  const [first, ...others] = lanes.filter(Boolean);
  return `${others.map((lane) => `{ ${lane}wait; } & `).join('')}${first}wait`;
}

function readFromStart(fd: number): Buffer | undefined {
  try {
    const bytes = Buffer.allocUnsafe(fstatSync(fd).size);
    return readSync(fd, bytes, 0, bytes.length, 0) === bytes.length ? bytes : undefined;
  } catch {
    return undefined;
  }
}
