import type { FlagTable } from './flags.ts';

const RUFF = [
  ...['--no-cache -n', '--quiet -q', '--silent -s', '--verbose -v', '--cache-dir='],
  ...['--config=', '--exclude=', '--extend-exclude=', '--extension='],
];
const MYPY_REPORTS =
  'any-exprs cobertura-xml html linecount linecoverage lineprecision txt xml xslt-html xslt-txt'.split(' ');

export const PYTHON_FLAGS = {
  ruff: {
    fixing: ['--fix', '--fix-only'],
    checking: ['--diff'],
    refused: [
      'format',
      '--add-noqa',
      '--add-ignore',
      '--show-files',
      '--show-settings',
      '--stdin-filename=',
      '-w',
      '-h',
    ],
    reports: ['--output-file -o='],
    plain: [...RUFF, '--exit-zero -e', '--fixable='],
  },
  ruffFormat: {
    checking: ['--diff'],
    refused: ['check', '--stdin-filename=', '-h'],
    plain: RUFF,
  },
  isort: {
    checking: ['--check-only --check -c', '--diff --df', '--stdout -d'],
    dropped: ['--stdout -d', '--interactive'],
    refused: ['--show-config', '--show-files', '--version-number --vn', '-h', '-V'],
    plain: [
      ...['--settings-path --settings-file --settings --sp=', '--src --src-path=', '--config-root --cr='],
      ...[
        '--skip -s=',
        '--extend-skip=',
        '--skip-glob --sg=',
        '--extend-skip-glob=',
        '--project -p=',
        '--thirdparty -o=',
      ],
      ...['--known-local-folder=', '--virtual-env=', '--line-length -l -w=', '--future -f=', '--quiet -q'],
    ],
  },
  black: {
    checking: ['--diff'],
    refused: ['--code -c=', '-h'],
    plain: ['--config=', '--include=', '--exclude=', '--extend-exclude=', '--force-exclude='],
  },
  flake8: {
    refused: ['--bug-report', '-h'],
    reports: ['--output-file='],
    paths: ['--config=', '--append-config='],
    patterns: ['--exclude=', '--extend-exclude=', '--filename=', '--per-file-ignores='],
    plain: ['--format=', '--builtins=', '--application-import-names='],
  },
  codespell: {
    fixing: ['--write-changes -w', '--interactive -i='],
    refused: ['-h'],
    paths: ['--config=', '--toml=', '--dictionary -D=', '--ignore-words -I=', '--exclude-file -x='],
    patterns: ['--skip -S='],
    plain: [
      ...['--ignore-words-list -L=', '--uri-ignore-words-list=', '--builtin=', '--regex -r=', '--ignore-regex='],
      ...['--ignore-multiline-regex=', '--uri-regex=', '--quiet-level -q=', '-c', '-d', '-f', '-H', '-s'],
    ],
  },
  yamllint: {
    refused: ['--list-files', '-h', '-v'],
    plain: ['--config-file -c=', '--config-data -d=', '--format -f=', '--strict -s'],
  },
  mypy: {
    refused: ['-h', '-V'],
    reports: ['--junit-xml=', ...MYPY_REPORTS.map((kind) => `--${kind}-report=`)],
    plain: [
      ...['--package -p=', '--module -m=', '--command -c=', '--config-file=', '--exclude=', '--cache-dir='],
      ...['--python-executable=', '--python-version=', '--platform=', '--always-true=', '--always-false='],
      ...['--follow-imports=', '--untyped-calls-exclude=', '--deprecated-calls-exclude=', '--package-root='],
      ...['--enable-error-code=', '--disable-error-code=', '--enable-incomplete-feature=', '--shadow-file='],
      ...['--custom-typing-module=', '--custom-typeshed-dir=', '--output -O=', '--junit-format=', '--num-workers -n='],
    ],
  },
  pyright: {
    refused: ['--createstub=', '-w', '-h'],
    plain: [
      ...['--project -p=', '--verifytypes=', '--level=', '--pythonpath=', '--pythonplatform=', '--pythonversion='],
      ...['--typeshedpath --typeshed-path -t=', '--venvpath --venv-path -v='],
    ],
  },
  ty: {
    fixing: ['--add-ignore'],
    refused: ['-W', '-h'],
    plain: [
      ...['--project=', '--config -c=', '--config-file=', '--exclude=', '--error=', '--warn=', '--ignore='],
      ...['--python --venv=', '--python-version --target-version=', '--python-platform --platform='],
      ...['--typeshed --custom-typeshed-dir=', '--extra-search-path=', '--output-format=', '--color='],
    ],
  },
  uvLock: {
    refused: ['--check-exists --frozen', '-h'],
    plain: ['--check --locked', '--project=', '--directory=', '--script=', '--config-file=', '--find-links -f='],
  },
} satisfies Record<string, FlagTable>;
