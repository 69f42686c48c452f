import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { PROJECT_ROOT, Sandbox } from './helpers/sandbox.js';

test('the packed tarball installs offline and runs the example', async () => {
  const box = new Sandbox();
  // Packed from a copy, because npm would otherwise rebuild dist/ under the other tests.
  for (const name of ['package.json', 'dist', 'schemas'])
    cpSync(join(PROJECT_ROOT, name), box.path(`../source/${name}`), { recursive: true });
  await execa('npm', ['pkg', 'delete', 'scripts'], { cwd: box.path('../source') });
  const installed = await box.sh(
    'cd ../source && npm install --global --offline --prefix ../prefix "./$(npm pack --silent)"',
  );
  expect(installed.exitCode, installed.all).toBe(0);

  cpSync(join(PROJECT_ROOT, 'examples/monorepo'), box.root, { recursive: true });
  const { exitCode, stdout, all } = await box.commit().sh('../prefix/bin/prek run --all-files');
  expect(exitCode, all).toBe(0);
  expect(stdout.match(/^✓ .*/gm)).toEqual(['✓ services/api', '✓ vendor/legacy', '✓ web', '✓ <workspace>']);
});
