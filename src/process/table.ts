// What the system says about its processes: from /proc where there is one, or else from `ps` or PowerShell.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IS_WINDOWS } from '../support/environment.ts';

const PROGRAM_TIMEOUT_MS = 15_000;
const LIST_IN_POWERSHELL =
  'Get-CimInstance Win32_Process | Where-Object CreationDate | ForEach-Object { ' +
  "($_.ProcessId, $_.ParentProcessId, ([DateTimeOffset]$_.CreationDate).ToUnixTimeMilliseconds()) -join ' ' }";

export interface ProcessRow {
  pid: number;
  parent: number;
  isZombie?: boolean;
  /** It started no earlier than this. Unset under /proc, where `statFields` tells processes apart. */
  startedAt?: number;
  /** Reads text that holds its `NAME=VALUE` pairs. Windows shows none, and other systems hide some. */
  environment?(): string | undefined;
}

/** Undefined if the system will not tell. */
export function processTable(): ProcessRow[] | undefined {
  const rows = IS_WINDOWS ? askPowerShell() : statFields(process.pid) ? readProc() : askPs();
  return rows?.some(({ pid }) => pid === process.pid) ? rows : undefined;
}

/** The fields of /proc/PID/stat from the state on. */
export function statFields(pid: number): string[] | undefined {
  const stat = IS_WINDOWS ? undefined : attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  return stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
}

/** Named in full, since Windows would look in the current folder first. Undefined if it fails. */
export function runWindowsProgram(path: string, args: string[]): string | undefined {
  return outputOf(join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', path), args);
}

/** Processes come and go while we look, so any step may fail. */
export function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

function readProc(): ProcessRow[] | undefined {
  return attempt(() => readdirSync('/proc'))?.flatMap((name) => {
    const [state, parent] = (/^\d+$/.test(name) && statFields(Number(name))) || [];
    const environment = () => attempt(() => readFileSync(`/proc/${name}/environ`, 'latin1'));
    return state ? [{ pid: Number(name), parent: Number(parent), isZombie: state === 'Z', environment }] : [];
  });
}

function askPs(): ProcessRow[] {
  const askedAt = Date.now();
  // With no dash, `e` adds the environment to the command, for the `ps` of macOS and of Linux alike.
  const columns = ['pid', 'ppid', 'stat', 'etime', 'command'].flatMap((name) => ['-o', `${name}=`]);
  const lines = outputOf('ps', ['axeww', ...columns])?.matchAll(/^ *(\d+) +(\d+) +(\S+) +([\d:-]+)(.*)/gm) ?? [];
  return [...lines].map(([, pid, parent, state = '', age = '', command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    isZombie: state.startsWith('Z'),
    // The age is rounded down.
    startedAt: askedAt - (secondsIn(age) + 1) * 1000,
    environment: () => command,
  }));
}

/** `[[DAYS-]HOURS:]MINUTES:SECONDS` */
function secondsIn(age: string): number {
  const [seconds = 0, minutes = 0, hours = 0, days = 0] = age.split(/[-:]/).map(Number).reverse();
  return seconds + 60 * (minutes + 60 * (hours + 24 * days));
}

function askPowerShell(): ProcessRow[] {
  const args = ['-NoProfile', '-NonInteractive', '-Command', LIST_IN_POWERSHELL];
  const lines = runWindowsProgram('WindowsPowerShell/v1.0/powershell.exe', args)?.matchAll(/^(\d+) (\d+) (\d+)/gm);
  const rows = [...(lines ?? [])].map(([, pid, parent, startedAt]) => ({
    pid: Number(pid),
    parent: Number(parent),
    startedAt: Number(startedAt),
  }));
  // A child keeps the number of a parent that has exited, and a later process may have it now.
  const starts = new Map(rows.map(({ pid, startedAt }) => [pid, startedAt]));
  return rows.map((row) => ((starts.get(row.parent) ?? 0) > row.startedAt ? { ...row, parent: 0 } : row));
}

function outputOf(program: string, args: string[]): string | undefined {
  return attempt(() =>
    execFileSync(program, args, {
      encoding: 'latin1',
      stdio: ['ignore', 'pipe', 'ignore'],
      maxBuffer: Number.POSITIVE_INFINITY,
      timeout: PROGRAM_TIMEOUT_MS,
      windowsHide: true,
    }),
  );
}
