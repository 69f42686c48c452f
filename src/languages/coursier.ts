import { join, parse } from 'node:path';
import { namesIn } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';
import type { Language } from './language.ts';

const CHANNEL = '.pre-commit-channel';

export const coursier: Language = {
  supports: { shell: true, dependencies: true },

  environment: {
    toolchain: { name: 'Coursier', programs: ['cs', 'coursier'], versionArgs: ['version'] },

    async install({ folder, toolchain: { program }, dependencies, source, run }) {
      const channel = source && join(source, CHANNEL);
      const apps = channel ? namesIn(channel).map((file) => parse(file).name) : [];
      if (apps.length + dependencies.length === 0) {
        throw new PrekError('there is nothing to install', {
          hint: `Give its repository a \`${CHANNEL}\` folder, or the hook \`additional_dependencies\`.`,
        });
      }
      const install = [program, 'install', '--dir', join(folder, 'bin')];
      if (channel && apps.length > 0)
        await run([...install, '--default-channels=false', '--channel', channel, ...apps]);
      if (dependencies.length === 0) return;
      // A launcher would otherwise fetch its jars when the hook first runs.
      await run([program, 'fetch', ...dependencies]);
      await run([...install, ...dependencies]);
    },

    activate: ({ folder }) => ({ path: [join(folder, 'bin')], variables: { COURSIER_CACHE: join(folder, 'cache') } }),
  },
};
