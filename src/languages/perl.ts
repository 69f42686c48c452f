import { join } from 'node:path';
import { toPosix } from '../support/paths.ts';
import { quoteWord } from '../support/shell-words.ts';
import { requireFile } from './kit/repository.ts';
import type { Language } from './language.ts';

export const perl: Language = {
  supports: { shell: true, dependencies: true },

  environment: {
    toolchain: { name: 'Perl', programs: ['perl'] },

    async install({ dependencies, source, copyOfSource, run }) {
      if (source) requireFile(source, ['Makefile.PL', 'Build.PL']);
      const env = { PERL_MM_USE_DEFAULT: '1', NONINTERACTIVE_TESTING: '1' };
      // One at a time, because cpan's exit code tells only of the last.
      for (const module of [...dependencies, ...(source ? ['.'] : [])])
        await run(['cpan', '-T', module], { cwd: module === '.' ? copyOfSource() : source, env });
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
