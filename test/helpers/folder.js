import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A concurrent test must pass its own context. */
export function temporaryFolder(context = { onTestFinished }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'prek-test-')));
  context.onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}
