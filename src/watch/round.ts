// One round is a run that only reads, on all that is uncommitted.
import { Repository } from '../git/repository.ts';
import type { SavesMeanwhile } from '../run/external/saves-meanwhile.ts';
import { run } from '../run/run.ts';
import { Store } from '../store/store.ts';
import type { RoundMessage, RoundRequest } from './protocol.ts';
import { Verdicts } from './verdicts.ts';
import { commandsOf } from './writers.ts';

export interface RoundControl {
  /** Another run has set files aside, or the watch is over. */
  signal: AbortSignal;
  saves: SavesMeanwhile;
  send(message: RoundMessage): void;
}

export async function playRound(request: RoundRequest, { signal, saves, send }: RoundControl): Promise<void> {
  const { layout, options, writers, outputs } = request;
  await run(
    new Repository(layout.root, layout.gitDir, layout.commonDir, { ...process.env }),
    {
      ...options,
      source: { kind: 'changed', base: 'HEAD', isLikeCommit: true, outputs },
      readOnly: true,
      hasWritten: (hook) => commandsOf(hook).some(({ key }) => writers.includes(key)),
      mayHaveNoHooks: true,
      // Whoever clones or installs holds a lock that a commit waits for.
      store: new Store({ signal, isReadOnly: true }),
      saves,
      signal,
    },
    new Verdicts(send).handle,
  );
}
