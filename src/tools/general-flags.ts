import type { FlagTable } from './flags.ts';

export const GENERAL_FLAGS = {
  oxfmt: {
    listing: ['--list-different'],
    refused: ['--init', '--migrate=', '--lsp', '--stdin-filepath=', '-h', '-V'],
    plain: ['--config -c=', '--ignore-path=', '--threads='],
  },
  taplo: {
    checking: ['--diff'],
    refused: ['lint check validate', 'get', 'lsp', 'config cfg', '--stdin-filepath=', '-h', '-V'],
    paths: ['--config -c='],
    plain: ['format fmt', '--option -o=', '--force -f', '--colors=', '--cache-path='],
  },
  pylint: {
    refused: [
      ...['--from-stdin', '--help-msg=', '--list-msgs', '--list-msgs-enabled', '--list-groups', '--list-conf-levels'],
      ...['--list-extensions', '--full-documentation', '--generate-rcfile', '--generate-toml-config', '--long-help'],
      '-h',
    ],
    reports: ['--output='],
    paths: ['--source-roots=', '--spelling-private-dict-file='],
    plain: [
      ...['--rcfile=', '--ignore=', '--ignore-paths=', '--ignore-patterns=', '--ignored-modules=', '--init-hook='],
      ...['--load-plugins=', '--extension-pkg-allow-list=', '--generated-members=', '--msg-template='],
      ...['--disable -d=', '--enable -e=', '--output-format -f=', '--persistent=', '--recursive='],
    ],
  },
  cspell: {
    dropped: ['--cache-reset', '--file-list=', '--file --files'],
    refused: ['-h', '-V'],
    paths: ['--config -c=', '--root -r=', '--gitignore-root=', '--stop-config-search-at='],
    patterns: ['--exclude -e='],
    plain: ['--locale=', '--language-id=', '--dictionary=', '--disable-dictionary=', '--reporter=', '--report='],
  },
  typos: {
    fixing: ['--write-changes -w'],
    checking: ['--diff'],
    dropped: ['--file-list='],
    refused: [
      ...['--files', '--file-types', '--identifiers', '--words', '--highlight-identifiers', '--highlight-words'],
      ...['--dump-config=', '--type-list', '-h', '-V'],
    ],
    paths: ['--config -c='],
    patterns: ['--exclude='],
    plain: ['--format=', '--locale=', '--color=', '--threads -j='],
  },
  actionlint: {
    refused: ['-init-config --init-config', '-version', '-help', '-h'],
    paths: ['-config-file --config-file='],
    plain: ['-ignore --ignore=', '-format --format=', '-shellcheck --shellcheck=', '-pyflakes --pyflakes='],
  },
  zizmor: {
    refused: ['--lsp', '--completions=', '--thanks', '-h', '-V'],
    plain: ['--offline -o', '--config -c=', '--format=', '--persona=', '--collect=', '--cache-dir='],
  },
} satisfies Record<string, FlagTable>;
