// The process of one round. It ends with the round, so that nothing that a round learns or allocates outlives it.

import { setMaxListeners } from 'node:events';
import { constants, getPriority, setPriority } from 'node:os';
import { SavesMeanwhile } from '../run/external/saves-meanwhile.ts';
import { PrekError } from '../support/errors.ts';
import type { Interruption, RoundMessage, RoundRequest } from './protocol.ts';
import { playRound } from './round.ts';

const stop = new AbortController();
const saves = new SavesMeanwhile();
let isEnding = false;
setMaxListeners(0, stop.signal);
// A watcher that is killed outright still disconnects.
for (const cause of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'])
  process.on(cause, () => {
    isEnding = true;
    stop.abort();
  });

let sent: Promise<unknown> = Promise.resolve();

process.once('message', async (request: RoundRequest) => {
  process.on('message', (what: Interruption) => (what === 'saved' ? saves.notice() : stop.abort()));
  try {
    // Hooks inherit it.
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it.
  }
  await playRound(request, { signal: stop.signal, saves, send }).catch(sendFault);
  await sent;
  process.exit(isEnding ? 1 : 0);
});

function send(message: RoundMessage): void {
  sent = new Promise((resume) => process.send?.(message, resume));
}

function sendFault(error: unknown): void {
  if (stop.signal.aborted || saves.hasHappened) return;
  const { location, hint } = error instanceof PrekError ? error : { location: undefined, hint: undefined };
  send({ type: 'fault', fault: { message: error instanceof Error ? error.message : String(error), location, hint } });
}
