import { setMaxListeners } from 'node:events';
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

export interface Interruption {
  signal: AbortSignal;
  raise(cause: NodeJS.Signals): void;
  /** The shell's code for death by the first signal, if one came. */
  exitCode(): number | undefined;
  release(): void;
}

/** Turns signals into an abort. Later ones are ignored, so that an impatient second Ctrl-C cannot cut the clean-up. */
export function watchForInterruption(onSignal: () => void): Interruption {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  let first: NodeJS.Signals | undefined;
  const raise = (cause: NodeJS.Signals): void => {
    first ??= cause;
    onSignal();
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, raise);
  return {
    signal: controller.signal,
    raise,
    exitCode: () => first && 128 + (constants.signals[first] ?? 13),
    release() {
      for (const name of SIGNALS) process.off(name, raise);
    },
  };
}
