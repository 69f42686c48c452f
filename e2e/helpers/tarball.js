import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { PROJECT_ROOT } from './sandbox.js';

/** Returns the path of the package's tarball, outside the sandbox's repository. */
export async function packTarball(box) {
  // Packed from a copy, because npm would otherwise rebuild dist/ under the other tests.
  const cwd = box.path('../source');
  for (const name of ['package.json', 'dist', 'schemas'])
    cpSync(join(PROJECT_ROOT, name), join(cwd, name), { recursive: true });
  await execa('npm', ['pkg', 'delete', 'scripts'], { cwd });
  return join(cwd, (await execa('npm', ['pack', '--silent'], { cwd })).stdout);
}
