import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jsonOrNothing } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';
import { requireFile } from './kit/repository.ts';
import type { Language } from './language.ts';

/** The clone is at the right revision already, whatever Composer would call it. */
const AS_CLONED = 'dev-hook';

export const php: Language = {
  supports: { shell: true, dependencies: true },

  environment: {
    toolchain: { name: 'PHP', programs: ['php'] },

    // Composer links the programs of dependencies only, so the hook's repository becomes one.
    async install({ folder, dependencies, source, run }) {
      const name = source && packageName(source);
      const packages = [...(name ? [`${name}:${AS_CLONED}`] : []), ...dependencies];
      if (packages.length === 0) return;
      const repositories = name
        ? [{ type: 'path', url: source, options: { symlink: false, versions: { [name]: AS_CLONED } } }]
        : [];
      const config = { 'bin-dir': 'bin', 'vendor-dir': 'vendor' };
      writeFileSync(join(folder, 'composer.json'), JSON.stringify({ config, repositories }));
      const env = { COMPOSER: undefined, COMPOSER_BIN_DIR: undefined, COMPOSER_VENDOR_DIR: undefined };
      await run(['composer', 'require', '--no-interaction', '--no-progress', '--', ...packages], {
        cwd: folder,
        env: { ...env, COMPOSER_NO_AUDIT: '1' },
      });
    },

    activate: ({ folder }) => ({ path: [join(folder, 'bin')] }),
  },
};

function packageName(source: string): string {
  requireFile(source, ['composer.json']);
  const name = jsonOrNothing<{ name?: unknown }>(join(source, 'composer.json'))?.name;
  if (name && typeof name === 'string') return name;
  throw new PrekError('the `composer.json` of its repository has no `name`', { hint: 'Add one, as `vendor/package`.' });
}
