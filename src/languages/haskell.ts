import { join } from 'node:path';
import { PrekError } from '../support/errors.ts';
import { namesMatching } from './kit/repository.ts';
import type { Language } from './language.ts';

export const haskell: Language = {
  supports: { shell: true, dependencies: true },

  environment: {
    toolchain: { name: 'Cabal', programs: ['cabal'] },

    async install({ folder, toolchain: { program }, dependencies, source, copyOfSource, run }) {
      // Cabal requires the file to be named after its package.
      const own = namesMatching(source, /.\.cabal$/).map((file) => file.replace(/\.cabal$/, ':exes'));
      const targets = [...own, ...dependencies];
      if (targets.length === 0) {
        throw new PrekError('there is nothing to install', {
          hint: 'Give its repository a `.cabal` file, or the hook `additional_dependencies`.',
        });
      }
      // Offline, the index that is there may do. If not, the install says what is missing.
      await run([program, 'update']).catch((error: unknown) => {
        if (!(error instanceof PrekError)) throw error;
      });
      await run([program, 'install', '--install-method=copy', `--installdir=${join(folder, 'bin')}`, ...targets], {
        cwd: source && copyOfSource(),
      });
    },

    activate: ({ folder }) => ({ path: [join(folder, 'bin')] }),
  },
};
