// Hooks share our process group, because Node can only give them their own together with a new session, and then a
// hook could no longer prompt on /dev/tty. So a tree is found by walking the process table.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { clockMs, pause } from './clock.ts';
import { IS_WINDOWS } from './environment.ts';

/** Lists the marks of the runs and hooks that a process descends from. It finds children whose parent has exited. */
export const LINEAGE_VARIABLE = 'PREK_LINEAGE';

const GRACE_MS = 1500;
const POLL_MS = 20;

interface ProcessRow {
  pid: number;
  parent: number;
}

export function withMark(lineage: string | undefined, mark: string): string {
  return `${lineage || ':'}${mark}:`;
}

/** Asks the processes, their descendants and all that carry `mark` to end, and kills those that will not. */
export async function endProcessTrees(roots: number[], mark: string): Promise<void> {
  if (IS_WINDOWS) {
    for (const pid of roots)
      attempt(() => execFileSync('taskkill', ['/T', '/F', '/PID', String(pid)], { stdio: 'ignore' }));
    return;
  }
  let members = findMembers(roots, mark);
  for (const pid of members) attempt(() => process.kill(pid, 'SIGTERM'));
  // A process stuck in the kernel cannot be killed, so the waiting has an end.
  for (const started = clockMs(); members.length > 0 && clockMs() - started < 3 * GRACE_MS; ) {
    if (clockMs() - started > GRACE_MS) for (const pid of members) attempt(() => process.kill(pid, 'SIGKILL'));
    await pause(POLL_MS);
    members = findMembers(members, mark);
  }
}

export function isDescendantOf(ancestor: number): boolean {
  const table = process.platform === 'linux' || IS_WINDOWS ? [] : processTable();
  const parentOf = (pid: number): number =>
    Number(statFields(pid)?.[1] ?? table?.find((row) => row.pid === pid)?.parent ?? 0);
  let pid = process.ppid;
  while (pid > 1 && pid !== ancestor) pid = parentOf(pid);
  return pid === ancestor;
}

function findMembers(roots: number[], mark: string): number[] {
  const table = processTable() ?? roots.filter(isAlive).map((pid) => ({ pid, parent: 0 }));
  const members = new Set(table.map(({ pid }) => pid).filter((pid) => roots.includes(pid) || carriesMark(pid, mark)));
  for (const member of members) for (const { pid, parent } of table) if (parent === member) members.add(pid);
  members.delete(process.pid);
  return [...members];
}

/** Every process but the zombies. */
function processTable(): ProcessRow[] | undefined {
  const rows =
    process.platform === 'linux'
      ? attempt(() => readdirSync('/proc'))?.flatMap((name) => {
          const [state, parent] = (/^\d+$/.test(name) && statFields(Number(name))) || [];
          return state ? [[name, parent, state]] : [];
        })
      : attempt(() => execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' }))
          ?.trim()
          .split('\n')
          .map((line) => line.trim().split(/\s+/));
  return rows
    ?.filter(([, , state]) => !state?.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

/** The fields of /proc/PID/stat from the state on. */
export function statFields(pid: number): string[] | undefined {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  return stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
}

function carriesMark(pid: number, mark: string): boolean {
  const variables = attempt(() => readFileSync(`/proc/${pid}/environ`, 'latin1'))?.split('\0') ?? [];
  return variables.some((entry) => entry.startsWith(`${LINEAGE_VARIABLE}=`) && entry.includes(`:${mark}:`));
}

function isAlive(pid: number): boolean {
  return attempt(() => process.kill(pid, 0)) ?? false;
}

/** Processes come and go while we look, so any step may fail. */
function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
