// The process of one round. It ends with the round, so that nothing that a round learns or allocates outlives it.

import { setMaxListeners } from 'node:events';
import { constants, getPriority, setPriority } from 'node:os';
import { PrekError } from '../support/errors.ts';
import type { RoundMessage, RoundRequest } from './protocol.ts';
import { playRound } from './round.ts';

const [ending, superseded] = [new AbortController(), new AbortController()];
setMaxListeners(0, ending.signal, superseded.signal);
// A watcher that is killed outright still disconnects.
for (const cause of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'])
  process.on(cause, () => {
    ending.abort();
    superseded.abort();
  });

let sent: Promise<unknown> = Promise.resolve();

process.once('message', async (request: RoundRequest) => {
  process.once('message', () => superseded.abort());
  try {
    // Hooks inherit it.
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it.
  }
  await playRound(request, { signal: superseded.signal, ending: ending.signal, send }).catch(sendFault);
  await sent;
  process.exit(ending.signal.aborted ? 1 : 0);
});

function send(message: RoundMessage): void {
  sent = new Promise((resume) => process.send?.(message, resume));
}

function sendFault(error: unknown): void {
  if (superseded.signal.aborted) return;
  const { location, hint } = error instanceof PrekError ? error : { location: undefined, hint: undefined };
  send({ type: 'fault', fault: { message: error instanceof Error ? error.message : String(error), location, hint } });
}
