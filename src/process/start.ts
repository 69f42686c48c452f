import type { ChildProcess, spawn } from 'node:child_process';

export interface StartRequest {
  file: string;
  args: string[];
  cwd: string | undefined;
  env: NodeJS.ProcessEnv;
}

/** An exit code, the name of a fatal signal, or why the process never started. */
export type Ending = number | string | { code: string | undefined; message: string };

export interface Started {
  pid: number | undefined;
  ending: Promise<Ending>;
}

/** Both output streams go to `fd`, unless `stdout` is given. The caller may close them as soon as this returns. */
export function startProcess(
  start: typeof spawn,
  { file, args, cwd, env }: StartRequest,
  fd: number,
  { input, stdout = fd }: { input?: number; stdout?: number | undefined } = {},
): Started {
  let child: ChildProcess | undefined;
  const ending = new Promise<Ending>((settle, refuse) => {
    child = start(file, args, { cwd, env, stdio: [input ?? 'ignore', stdout, fd] });
    child.on('error', refuse).on('exit', (code, signal) => settle(code ?? String(signal)));
  }).catch(({ code, message }: NodeJS.ErrnoException) => ({ code, message }));
  return { pid: child?.pid, ending };
}
