import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { versionIn } from './kit/toolchain.ts';
import type { Language } from './language.ts';

export const swift: Language = {
  supports: { shell: true },

  environment: {
    toolchain: {
      name: 'Swift',
      programs: ['swift'],
      // On macOS the driver's own version comes first.
      describe: (program, output) => [{ program, version: versionIn(output.replace(/^.*?Swift version/s, '')) }],
    },

    async install({ folder, toolchain: { program }, source, run }) {
      if (!source || !existsSync(join(source, 'Package.swift'))) return undefined;
      const build = [program, 'build', '--configuration', 'release', '--build-path', join(folder, 'build')];
      await run(build);
      return { path: [(await run([...build, '--show-bin-path'])).trim()] };
    },

    activate: () => ({ path: [] }),
  },
};
