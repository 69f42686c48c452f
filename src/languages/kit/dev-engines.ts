// A package's `devEngines` names the tools that its authors work with, such as pnpm. With any other, npm refuses
// each command that is not global. A hook's users only build the package, so the field is not meant for them.

import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import glob from 'fast-glob';
import { packageJsonIn } from '../../ecosystems/package-json.ts';

/**
 * For a copy of the repository. Its inner packages count too, since a build script may run npm in any of them.
 * `--force` would do as well, but it also switches off npm's checks of peers, engines and platforms.
 */
export function clearDevEngines(copy: string): void {
  const options = { cwd: copy, ignore: ['**/node_modules'], followSymbolicLinks: false, onlyFiles: false };
  for (const file of glob.sync('**/package.json', options).map((path) => join(copy, path))) {
    const manifest = packageJsonIn(dirname(file));
    if (manifest?.devEngines === undefined) continue;
    // It may be a link that leads out of the copy.
    rmSync(file);
    // Without the field, npm would check `engines` in its place.
    writeFileSync(file, `${JSON.stringify({ ...manifest, devEngines: {} }, null, 2)}\n`);
  }
}
