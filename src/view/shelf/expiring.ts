// Versions that are most likely worthless, but might be the user's only copy.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { namesIn, removeTree } from '../../support/disk.ts';
import { stateFolder } from './places.ts';

/** As long as git keeps an unreachable object. */
export const KEPT_DAYS = 14;
const DAY_MS = 86_400_000;

/** The place for one run's versions, whose name starts with its time. Those of earlier runs go when they are due. */
export function expiringFolder(repo: Repository, kind: 'undone' | 'replaced' | 'recovered', run: string): string {
  const parent = join(stateFolder(repo), kind);
  mkdirSync(parent, { recursive: true, mode: 0o700 });
  for (const name of namesIn(parent)) {
    const time = /^(\d{13})\./.exec(name)?.[1];
    if (time && Number(time) < Date.now() - KEPT_DAYS * DAY_MS) removeTree(join(parent, name));
  }
  return join(parent, run);
}
