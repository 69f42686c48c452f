import { fork } from 'node:child_process';
import { join } from 'node:path';
import { ownName } from '../process/owner.ts';
import { endProcessTrees, LINEAGE_VARIABLE, withMark } from '../process/tree.ts';
import { within } from '../support/async.ts';
import type { Interruption, RoundMessage, RoundRequest } from './protocol.ts';

/** The bundle's name for round-main.ts. */
const ROUND_PROGRAM = join(__dirname, 'watch-round.js');
/** Longer than a round takes to kill a hook that will not end. */
const CLEAN_UP_MS = 6000;

/** The watcher's end of a round. */
export class RoundProcess {
  readonly ended: Promise<void>;
  private readonly child;

  constructor(request: RoundRequest, env: NodeJS.ProcessEnv, onMessage: (message: RoundMessage) => void) {
    this.child = fork(ROUND_PROGRAM, {
      env: {
        ...env,
        // A hook's `git status` would otherwise lock the index, which fails the user's own git.
        GIT_OPTIONAL_LOCKS: '0',
        [LINEAGE_VARIABLE]: withMark(env[LINEAGE_VARIABLE], ownName()),
      },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.ended = new Promise((resolve) => {
      const end = (reason?: string): void => {
        const hint = 'The next save starts it again.';
        if (reason) onMessage({ type: 'fault', fault: { message: `the check was cut short: ${reason}`, hint } });
        resolve();
      };
      this.child.on('message', onMessage).on('error', ({ message }) => end(message));
      // Messages may still arrive after the exit, but not after the channel has closed.
      this.child.on('exit', (code, signal) => {
        const finish = (): void => end(code === 0 ? undefined : (signal ?? `exit code ${code}`));
        if (this.child.connected) this.child.once('disconnect', finish);
        else finish();
      });
    });
    this.tell(request);
  }

  /** Also ends what the hooks of earlier rounds have left running. */
  async close(): Promise<void> {
    const { child } = this;
    if (child.connected) child.disconnect();
    await within(CLEAN_UP_MS, this.ended);
    const isRunning = child.exitCode === null && child.signalCode === null;
    await endProcessTrees(isRunning && child.pid ? [child.pid] : [], ownName());
  }

  /** The round may just have ended. */
  tell(message: RoundRequest | Interruption): void {
    if (this.child.connected) this.child.send(message, () => {});
  }
}
