// Keeps cleaning from taking what a running hook needs. Each run leaves a ticket, which lists the builds that it uses.
// Both sides announce themselves first and look second, so at least one sees the other.
import { appendFileSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { acquireLock, addTicket, liveTickets, ownerOf, type Ticket } from '../process/lock.ts';
import { isOurAncestor, pidOf } from '../process/owner.ts';
import { pause } from '../support/clock.ts';
import { textOrNothing } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';

const RETRY_MS = 50;

export interface StoreUse {
  /** Keeps this build from `cache gc`. */
  note(folder: string): void;
  end(): void;
}

export interface RunningUser {
  pid: number;
  isAncestor: boolean;
  folders: string[];
}

/** Waits while the store is being cleaned. Undefined for a store that we cannot write to, and so could not clean. */
export async function beginUse(root: string, signal: AbortSignal | undefined): Promise<StoreUse | undefined> {
  for (; ; await pause(RETRY_MS)) {
    signal?.throwIfAborted();
    let ticket: Ticket;
    try {
      ticket = addTicket(usersFolder(root));
    } catch {
      return undefined;
    }
    // `cache clean` takes its own ticket away with the store, and then ours too.
    if (liveTickets(cleanersFolder(root)).length === 0 && existsSync(ticket.file))
      return { note: (folder) => noteIn(ticket, folder), end: ticket.release };
    ticket.release();
  }
}

/** No run starts until `task` is done. It is told of those that are under way. */
export async function holdingBackRuns<T>(
  root: string,
  signal: AbortSignal | undefined,
  task: (users: RunningUser[]) => T,
): Promise<T> {
  const lock = await acquireLock(cleanersFolder(root), { signal });
  try {
    return task(liveTickets(usersFolder(root)).map(userOf));
  } finally {
    lock.release();
  }
}

/** Runs `task` once no run uses the store. New runs go ahead meanwhile, so that no commit waits for an older one. */
export async function whenUnused(
  root: string,
  { signal, onWait }: { signal: AbortSignal | undefined; onWait(pid: number): void },
  task: () => void,
): Promise<void> {
  for (let isFirst = true; ; isFirst = false) {
    const users = await holdingBackRuns(root, signal, (running) => {
      if (running.length === 0) task();
      return running;
    });
    if (!users[0]) return;
    if (users.some(({ isAncestor }) => isAncestor))
      throw new PrekError('a hook cannot clean the store that its own run uses', { hint: 'Do it after the run.' });
    if (isFirst) onWait(users[0].pid);
    await pause(4 * RETRY_MS);
  }
}

function noteIn({ file }: Ticket, folder: string): void {
  // Someone may have removed the store by hand.
  if (existsSync(file)) appendFileSync(file, `${folder}\0`);
}

function userOf(ticket: string): RunningUser {
  const owner = ownerOf(basename(ticket));
  const folders = textOrNothing(ticket)?.split('\0').slice(0, -1) ?? [];
  return { pid: pidOf(owner), isAncestor: isOurAncestor(owner), folders };
}

function usersFolder(root: string): string {
  return join(root, 'locks', 'in-use');
}

function cleanersFolder(root: string): string {
  return join(root, 'locks', 'cleaning');
}
