// Names a process in a file name, so that others can tell later whether it still runs.
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { clockMs } from '../support/clock.ts';
import { type ProcessRow, processTable, statFields } from './table.ts';
import { exists, isDescendantOf, LINEAGE_VARIABLE } from './tree.ts';

const STARTED_FIELD = 19;
/** Without /proc, each look at the table starts a program, and a run that waits would do so all the time. */
const TABLE_LIFE_MS = 2000;

let own: string | undefined;
let recent: { table: ProcessRow[] | undefined; at: number } | undefined;

/**
 * `PID-START-MACHINE`. START tells a process from a later one with its number: it is the start time in /proc, or else
 * `t` and a time at which the process ran. Earlier versions wrote 0 instead.
 */
export function ownName(): string {
  own ??= `${process.pid}-${statFields(process.pid)?.[STARTED_FIELD] ?? `t${Date.now()}`}-${machineName()}`;
  return own;
}

export function pidOf(owner: string): number {
  return Number.parseInt(owner, 10);
}

/** What can be told without starting a program. Undefined too for a process on another machine or in another container. */
export function isAliveAtAGlance(owner: string): boolean | undefined {
  if (!isLocal(owner)) return undefined;
  const fields = statFields(pidOf(owner));
  if (fields) return fields[0] !== 'Z' && fields[STARTED_FIELD] === owner.split('-')[1];
  return exists(pidOf(owner)) ? undefined : false;
}

/** The owner is known to have started by `startedBy`. Undefined if the system will not tell. */
export function isAlive(owner: string, startedBy = Number.POSITIVE_INFINITY): boolean | undefined {
  const known = isAliveAtAGlance(owner);
  if (known !== undefined || !isLocal(owner)) return known;
  if (!recent || clockMs() - recent.at > TABLE_LIFE_MS) recent = { table: processTable(), at: clockMs() };
  const row = recent.table?.find(({ pid }) => pid === pidOf(owner));
  // /proc may hide the processes of other users.
  if (!row) return statFields(process.pid) ? true : undefined;
  const namedAt = Number(/-t(\d+)-/.exec(owner)?.[1] ?? startedBy);
  return !row.isZombie && (row.startedAt ?? 0) <= Math.min(startedBy, namedAt);
}

/** Whether this process was started, through any number of others, by a hook of that one. */
export function isOurAncestor(owner: string): boolean {
  return (
    Boolean(process.env[LINEAGE_VARIABLE]?.includes(`:${owner}:`)) ||
    (isLocal(owner) && isDescendantOf(pidOf(owner)) && isAlive(owner) !== false)
  );
}

function isLocal(owner: string): boolean {
  return owner.split('-')[2] === ownName().split('-')[2];
}

function machineName(): string {
  let namespace = '';
  try {
    namespace = readlinkSync('/proc/self/ns/pid');
  } catch {
    // Only Linux has them.
  }
  return `${hostname().slice(0, 60)}${namespace}`.replace(/\W/g, '');
}
