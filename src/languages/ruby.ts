import { dirname, join } from 'node:path';
import { folderToExpose, keptByManagers, programsOnPath } from './kit/programs.ts';
import { namesMatching } from './kit/repository.ts';
import { versionAndPath } from './kit/toolchain.ts';
import type { Language } from './language.ts';

const MANAGERS = [
  '.rbenv/versions',
  '.rvm/rubies',
  '.rubies',
  '.asdf/installs/ruby',
  '.local/share/mise/installs/ruby',
];

export const ruby: Language = {
  supports: { shell: true, dependencies: true, version: true },

  environment: {
    toolchain: {
      name: 'Ruby',
      programs: ['ruby'],
      elsewhere: () => keptByManagers([...MANAGERS, '/opt/rubies'], 'bin/ruby'),
      versionArgs: ['--disable=gems,rubyopt', '-rrbconfig', '-e', 'puts RUBY_VERSION, RbConfig.ruby'],
      describe: versionAndPath,
      prefix: /^(?:ruby[-@]?)?/,
    },

    async install({ folder, toolchain: { program }, dependencies, source, copyOfSource, run }) {
      // Debian pairs `ruby3.1` with `gem3.1`.
      const gem =
        programsOnPath(`gem${/ruby([\d.]*\d)?[^/\\]*$/.exec(program)?.[1] ?? ''}`, dirname(program))[0] ?? 'gem';
      const cwd = source && copyOfSource();
      for (const gemspec of namesMatching(cwd, /\.gemspec$/)) await run([gem, 'build', gemspec], { cwd });
      const gems = [...namesMatching(cwd, /\.gem$/), ...dependencies];
      const places = ['--no-user-install', '--install-dir', join(folder, 'gems'), '--bindir', join(folder, 'bin')];
      if (gems.length > 0)
        await run([gem, 'install', '--no-document', '--no-format-executable', ...places, ...gems], { cwd });
    },

    activate: ({ folder, toolchain }) => ({
      path: [join(folder, 'bin'), ...folderToExpose(toolchain.program, 'ruby')],
      variables: {
        GEM_HOME: join(folder, 'gems'),
        GEM_PATH: undefined,
        BUNDLE_GEMFILE: undefined,
        BUNDLE_IGNORE_CONFIG: '1',
      },
    }),
  },
};
