// A lock is a folder of tickets. A process adds its own, and holds the lock if it then sees no other live one. Tickets
// have unique names, so removing a dead process's ticket can never remove a live one's.

import { existsSync, mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pause } from '../support/clock.ts';
import { removeFile } from '../support/disk.ts';
import { errorCode } from '../support/errors.ts';
import { isAlive, isAliveAtAGlance, isOurAncestor, ownName, pidOf } from './owner.ts';

const HEARTBEAT_MS = 2000;
/** A holder whose heartbeat is this late may have died, and left its number to another process. */
const LATE_MS = 2 * HEARTBEAT_MS;
/** FAT rounds the time of a file by this much. */
const FILE_TIME_MS = 2000;
/** A holder that cannot be seen from here counts as dead after this long without a heartbeat. */
const SILENCE_MS = 30_000;

let serial = 0;

export interface Lock {
  release(): void;
}

export interface Ticket extends Lock {
  file: string;
}

export interface LockOptions {
  signal?: AbortSignal | undefined;
  /** Called once, if there is any real waiting to do. */
  onWait?(holderPid: number): void;
  /** Called whenever someone else is in the way. */
  onRefusal?(): void;
}

/** A process that the holder started is let in, or it would wait forever; such processes exclude one another. */
export async function acquireLock(folder: string, options: LockOptions = {}): Promise<Lock> {
  const { signal, onWait, onRefusal } = options;
  for (let attempt = 0; ; attempt++) {
    signal?.throwIfAborted();
    const outcome = tryLock(folder);
    if (typeof outcome !== 'string') return outcome;
    onRefusal?.();
    if (isOurAncestor(outcome)) return acquireLock(`${folder}+`, options);
    // The first refusal may be no more than two processes arriving together.
    if (attempt === 1) onWait?.(pidOf(outcome));
    await pause(10 + Math.random() * Math.min(100, 20 * (attempt + 1)));
  }
}

/** The lock, or the name of a process that is in the way. */
export function tryLock(folder: string): Lock | string {
  const ticket = addTicket(folder);
  const rivals = liveTickets(folder, ticket.file).map((file) => ownerOf(basename(file)));
  if (rivals.length === 0 && existsSync(ticket.file)) return ticket;
  ticket.release();
  // `cache clean` has taken the folder away meanwhile.
  if (rivals.length === 0) return tryLock(folder);
  return rivals.find(isOurAncestor) ?? rivals[0] ?? '';
}

/** Says that this process is there, whoever else is. */
export function addTicket(folder: string): Ticket {
  const file = join(folder, `${ownName()}.${serial++}`);
  mkdirSync(folder, { recursive: true });
  try {
    writeFileSync(file, '');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return addTicket(folder);
    throw error;
  }
  const heartbeat = setInterval(() => touch(file), HEARTBEAT_MS).unref();
  return {
    file,
    release() {
      clearInterval(heartbeat);
      removeFile(file);
    },
  };
}

/** Those of dead processes are removed. */
export function liveTickets(folder: string, except?: string): string[] {
  let names: string[] = [];
  try {
    names = readdirSync(folder);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  return names
    .filter((name) => /^\d+-/.test(name) && join(folder, name) !== except && isHeld(join(folder, name), name))
    .map((name) => join(folder, name));
}

function isHeld(ticket: string, name: string): boolean {
  const held = isAliveAtAGlance(ownerOf(name)) ?? seemsHeld(ticket, ownerOf(name));
  if (!held) removeFile(ticket);
  return held;
}

/** Silence alone is the last resort, since a suspended run is silent too. */
function seemsHeld(ticket: string, owner: string): boolean {
  const lastBeat = statSync(ticket, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const silence = Date.now() - lastBeat;
  return Math.abs(silence) < LATE_MS || (isAlive(owner, lastBeat + FILE_TIME_MS) ?? silence < SILENCE_MS);
}

export function ownerOf(ticketName: string): string {
  return ticketName.replace(/\.\d+$/, '');
}

function touch(ticket: string): void {
  try {
    utimesSync(ticket, new Date(), new Date());
  } catch {
    // Someone removed the folder; there is nothing left to guard.
  }
}
