// Names a process in a file name, so that others can tell later whether it still runs.
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { errorCode } from './errors.ts';
import { isDescendantOf, LINEAGE_VARIABLE, statFields } from './process-tree.ts';

const STARTED_FIELD = 19;

let own: string | undefined;

/** `PID-START-MACHINE`. The start time tells a process from a later one with its number. */
export function ownName(): string {
  own ??= `${process.pid}-${statFields(process.pid)?.[STARTED_FIELD] ?? 0}-${machineName()}`;
  return own;
}

export function pidOf(owner: string): number {
  return Number.parseInt(owner, 10);
}

/** Undefined for a process on another machine or in another container, which cannot be seen from here. */
export function isAlive(owner: string): boolean | undefined {
  const [, started, machine] = owner.split('-');
  if (machine !== ownName().split('-')[2]) return undefined;
  const fields = statFields(pidOf(owner));
  if (fields) return fields[0] !== 'Z' && fields[STARTED_FIELD] === started;
  try {
    return process.kill(pidOf(owner), 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Whether this process was started, through any number of others, by a hook of that one. */
export function isOurAncestor(owner: string): boolean {
  return (
    Boolean(process.env[LINEAGE_VARIABLE]?.includes(`:${owner}:`)) ||
    (isAlive(owner) === true && isDescendantOf(pidOf(owner)))
  );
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
