import { join } from 'node:path';
import { toPosix } from '../support/paths.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { requireFile } from './kit/repository.ts';
import type { Language } from './language.ts';

/** cpan succeeds when it does not know a module, as it does when its index is out of reach. */
const REQUIRE_INSTALLED = String.raw`use Module::Metadata; Module::Metadata->find_module_by_name($ARGV[0]) or die "cpan did not find $ARGV[0]\n"`;

export const perl: Language = {
  supports: { shell: true, dependencies: true },

  environment: {
    toolchain: { name: 'Perl', programs: ['perl'] },

    async install({ toolchain, dependencies, source, copyOfSource, run }) {
      if (source) requireFile(source, ['Makefile.PL', 'Build.PL']);
      const env = { PERL_MM_USE_DEFAULT: '1', NONINTERACTIVE_TESTING: '1' };
      // One at a time, because cpan's exit code tells only of the last.
      for (const module of dependencies) {
        await run(['cpan', '-T', module], { env });
        if (/^[\w:]+$/.test(module)) await run([toolchain.program, '-e', REQUIRE_INSTALLED, module]);
      }
      if (source) await run(['cpan', '-T', '.'], { cwd: copyOfSource(), env });
    },

    activate({ folder }) {
      const base = quoteWord(toPosix(folder));
      return {
        path: [join(folder, 'bin')],
        variables: {
          PERL5LIB: join(folder, 'lib', 'perl5'),
          PERL_MB_OPT: `--install_base ${base}`,
          PERL_MM_OPT: `INSTALL_BASE=${base} INSTALLSITEMAN1DIR=none INSTALLSITEMAN3DIR=none`,
        },
      };
    },
  },
};
