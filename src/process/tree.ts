// Hooks share our process group, because Node can only give them their own together with a new session, and then a
// hook could no longer prompt on /dev/tty. So a tree is found by walking the process table.

import { clockMs, pause } from '../support/clock.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { errorCode } from '../support/errors.ts';
import { attempt, type ProcessRow, processTable, runWindowsProgram } from './table.ts';

/** Lists the marks of the runs and hooks that a process descends from. It finds children whose parent has exited. */
export const LINEAGE_VARIABLE = 'PREK_LINEAGE';

const GRACE_MS = 1500;
/** A process stuck in the kernel cannot be killed, so the waiting has an end. */
const MAX_WAIT_MS = 3 * GRACE_MS;
const POLL_MS = 20;

let hasMissed = false;
let ancestors: Set<number> | undefined;

export function withMark(lineage: string | undefined, mark: string): string {
  return `${lineage || ':'}${mark}:`;
}

/** Asks the processes, their descendants and all that carry `mark` to end, and kills those that will not. */
export async function endProcessTrees(roots: number[], mark: string): Promise<void> {
  const isSure = await (IS_WINDOWS ? endOnWindows(roots) : endBySignals(roots, mark));
  if (!isSure && roots.length > 0) hasMissed = true;
}

/** Whether a process that this one started, and then had to end, may still be at work. */
export function mayHaveSurvivors(): boolean {
  return hasMissed;
}

export function isDescendantOf(ancestor: number): boolean {
  if (!ancestors) {
    const parents = new Map(processTable()?.map(({ pid, parent }) => [pid, parent]));
    ancestors = new Set([process.ppid]);
    for (const pid of ancestors) ancestors.add(parents.get(pid) ?? pid);
  }
  return ancestors.has(ancestor);
}

export function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

async function endBySignals(roots: number[], mark: string): Promise<boolean> {
  const table = processTable();
  let members = findMembers(table, roots, mark);
  send('SIGTERM', members);
  for (const started = clockMs(); members.length > 0 && clockMs() - started < MAX_WAIT_MS; ) {
    if (clockMs() - started > GRACE_MS) send('SIGKILL', members);
    await pause(POLL_MS);
    members = findMembers(processTable(), members, mark);
  }
  return table !== undefined && members.length === 0;
}

/** `taskkill` may be missing or forbidden, and finds no tree whose root has exited, so each process is also ended singly. */
async function endOnWindows(roots: number[]): Promise<boolean> {
  if (roots.length === 0) return true;
  const table = processTable();
  // An older process names an earlier parent with the same number.
  const ownStart = table?.find(({ pid }) => pid === process.pid)?.startedAt ?? 0;
  const younger = table?.filter(({ startedAt = 0 }) => startedAt >= ownStart) ?? [];
  let members = withDescendants(younger, roots);
  for (const pid of roots.filter(exists)) runWindowsProgram('taskkill.exe', ['/T', '/F', '/PID', String(pid)]);
  members = withoutSuccessors(members.filter(exists), younger);
  send('SIGKILL', members);
  for (const started = clockMs(); members.length > 0 && clockMs() - started < MAX_WAIT_MS; ) {
    await pause(POLL_MS);
    members = members.filter(exists);
  }
  return table !== undefined && members.length === 0;
}

/** Windows soon gives the number of an ended process to a new one, which is not ours to end. */
function withoutSuccessors(pids: number[], before: ProcessRow[]): number[] {
  const now = (pids.length > 0 && before.length > 0 && processTable()) || before;
  const startIn = (table: ProcessRow[], pid: number) => table.find((row) => row.pid === pid)?.startedAt;
  return pids.filter((pid) => startIn(now, pid) === startIn(before, pid));
}

function findMembers(table: ProcessRow[] | undefined, roots: number[], mark: string): number[] {
  if (!table) return roots.filter(exists);
  const living = table.filter(({ isZombie }) => !isZombie);
  const found = living.filter((row) => roots.includes(row.pid) || carriesMark(row, mark)).map(({ pid }) => pid);
  return withDescendants(living, found);
}

function withDescendants(table: ProcessRow[], roots: number[]): number[] {
  const members = new Set(roots);
  for (const member of members) for (const { pid, parent } of table) if (parent === member) members.add(pid);
  members.delete(process.pid);
  return [...members];
}

function carriesMark({ environment }: ProcessRow, mark: string): boolean {
  const variables = environment?.()?.split(/[\0 ]/) ?? [];
  return variables.some((entry) => entry.startsWith(`${LINEAGE_VARIABLE}=`) && entry.includes(`:${mark}:`));
}

function send(signal: NodeJS.Signals, pids: number[]): void {
  for (const pid of pids) attempt(() => process.kill(pid, signal));
}
