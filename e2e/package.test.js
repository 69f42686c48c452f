import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT, Sandbox } from './helpers/sandbox.js';
import { packTarball } from './helpers/tarball.js';

test('the packed tarball installs offline and runs the example', async () => {
  const box = new Sandbox();
  const installed = await box.sh(`npm install --global --offline --prefix ../prefix ${await packTarball(box)}`);
  expect(installed.exitCode, installed.all).toBe(0);

  cpSync(join(PROJECT_ROOT, 'examples/monorepo'), box.root, { recursive: true });
  const { exitCode, stdout, all } = await box.commit().sh('../prefix/bin/prek run --all-files');
  expect(exitCode, all).toBe(0);
  expect(stdout.match(/^✓ .*/gm)).toEqual(['✓ services/api', '✓ vendor/legacy', '✓ web', '✓ <workspace>']);
});
