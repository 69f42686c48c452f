import { availableParallelism } from 'node:os';
import { isSwitchedOn } from '../support/environment.ts';
import type { Warn } from '../support/errors.ts';

export interface Limits {
  /** Hooks at once, across all projects. */
  hooks: number;
  /** Processes at once for one hook, and threads for the in-process hooks. */
  batches: number;
}

export function readLimits(warn: Warn): Limits {
  if (isSwitchedOn('PREK_NO_CONCURRENCY', 'PRE_COMMIT_NO_CONCURRENCY')) return { hooks: 1, batches: 1 };
  const cores = availableParallelism();
  const read = (name: string): number => {
    const value = process.env[name];
    if (!value) return cores;
    if (/^\d+$/.test(value)) return Math.max(1, Number(value));
    warn({ message: `${name} must be a whole number, not \`${value}\`; using ${cores}` });
    return cores;
  };
  return { hooks: read('PREK_CONCURRENT_HOOKS'), batches: read('PREK_CONCURRENT_BATCHES') };
}
