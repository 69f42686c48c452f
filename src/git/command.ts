import { spawn } from 'node:child_process';
import { byteSafeCommand } from '../process/spawn.ts';
import { decodeBytes, encodeText } from '../support/bytes.ts';
import { errorCode, PrekError, reasonOf } from '../support/errors.ts';
import { trace } from '../support/trace.ts';

export interface GitOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  input?: string | Buffer | undefined;
  /** Keep the terminal's Ctrl-C away from git. */
  detached?: boolean;
  /** Once there is more output than this, the rest is dropped. */
  maxBytes?: number;
}

export interface GitResult {
  status: number;
  stdout: Buffer;
  stderr: string;
}

/** Runs git and leaves its exit status to the caller. Every commit comes through here, so it skips execa's cost. */
export function tryGit(args: string[], options: GitOptions): Promise<GitResult> {
  const { cwd, env, input, detached = false, maxBytes = Number.POSITIVE_INFINITY } = options;
  trace(() => `git ${args.join(' ')}`);
  return new Promise((resolve, reject) => {
    const command = byteSafeCommand(['git', ...args], cwd);
    const child = spawn(command.file, command.args, {
      cwd: command.cwd,
      env,
      stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
      detached,
      windowsHide: true,
    });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    let size = 0;
    child.stdout?.on('data', (chunk: Buffer) => {
      if (size <= maxBytes) stdout.push(chunk);
      size += chunk.length;
    });
    child.stderr?.on('data', (chunk: Buffer) => stderr.push(chunk));
    // If git stops reading early, its exit status tells why.
    child.stdin?.on('error', () => {}).end(typeof input === 'string' ? encodeText(input) : input);
    child.on('error', (error) => {
      const hint = errorCode(error) === 'ENOENT' ? 'Install git and put it on PATH.' : undefined;
      reject(new PrekError(`cannot run git: ${reasonOf(error)}`, { hint }));
    });
    child.on('close', (status) =>
      resolve({
        status: status ?? 128,
        stdout: Buffer.concat(stdout),
        stderr: decodeBytes(Buffer.concat(stderr)).trim(),
      }),
    );
  });
}

export async function runGit(args: string[], options: GitOptions): Promise<Buffer> {
  const { status, stdout, stderr } = await tryGit(args, options);
  if (status === 0) return stdout;
  const name = args.find((arg) => /^[a-z][a-z-]*$/.test(arg));
  throw new PrekError(`\`git ${name}\` failed with status ${status}${stderr && `:\n${stderr}`}`);
}

/** The fields of output that git wrote with `-z`. */
export function splitNul(output: Buffer): string[] {
  const fields = decodeBytes(output).split('\0');
  fields.pop();
  return fields;
}
