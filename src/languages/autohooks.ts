import { join } from 'node:path';
import type { AutohooksMode } from '../config/names.ts';
import { IS_WINDOWS } from '../support/environment.ts';

/** The command that starts our bridge in the project's own Python. `_multiline` only ever changed a `#!` line. */
export function bridgeCommand(mode: AutohooksMode): [string, ...string[]] {
  const [launcher, bridge] = [mode.replace('_multiline', ''), join(__dirname, 'bridge.py')];
  return launcher === 'pythonpath' ? [IS_WINDOWS ? 'python' : 'python3', bridge] : [launcher, 'run', 'python', bridge];
}
