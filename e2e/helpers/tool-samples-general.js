const json = JSON.stringify;
const pylint = (disabled) => `[MAIN]\nignore=skipped\ndisable=${disabled}\n`;
const typos = '[files]\nextend-exclude = ["skipped"]\n';
const workflow = (script) =>
  `on: push\npermissions: {}\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: ${script}\n`;
const WORKFLOWS = {
  extension: 'yml',
  good: workflow(`echo "$\{{ vars.A == 'a' }}"`),
  bad: workflow(`echo "$\{{ github.event.head_commit.message }}"`),
};

export const GENERAL_SAMPLES = {
  oxfmt: {
    extension: 'js',
    config: { '.oxfmtrc.json': json({ ignorePatterns: ['skipped'] }) },
    stricter: { '.oxfmtrc.json': json({ semi: false }) },
    good: 'f(1);\n',
    bad: 'f( 1 )\n',
    hopeless: 'f(\n',
    finding: { rule: 'oxfmt', message: 'not formatted' },
  },
  taplo: {
    extension: 'toml',
    config: { '.taplo.toml': 'exclude = ["skipped/**"]\n' },
    stricter: { '.taplo.toml': '[formatting]\ncompact_entries = true\n' },
    good: 'a = 1\n',
    bad: 'a=1\n',
    hopeless: '[a\n',
    finding: { rule: 'taplo', message: 'not formatted' },
  },
  pylint: {
    extension: 'py',
    config: { '.pylintrc': pylint('invalid-name,missing-module-docstring') },
    stricter: { '.pylintrc': pylint('invalid-name') },
    good: 'A = 1\n',
    bad: 'import os\n',
    finding: { line: 1, column: 1, end_column: 10, rule: 'unused-import', message: 'Unused import os' },
  },
  cspell: {
    extension: 'md',
    config: { 'cspell.json': json({ ignorePaths: ['skipped'] }) },
    stricter: { 'cspell.json': json({ flagWords: ['sound'] }) },
    good: 'sound\n',
    bad: 'wrongg\n',
    finding: { line: 1, column: 1, end_column: 7, rule: 'cspell', message: 'Unknown word (wrongg)' },
  },
  typos: {
    extension: 'md',
    config: { '_typos.toml': typos },
    stricter: { '_typos.toml': `${typos}[default]\nlocale = "en-us"\n` },
    good: 'colour\n',
    bad: 'teh\n',
    finding: { line: 1, column: 1, end_column: 4, rule: 'typos', message: '`teh` should be `the`' },
  },
  actionlint: {
    ...WORKFLOWS,
    config: {
      '.github/workflows/.keep': '',
      '.github/actionlint.yaml': 'paths:\n  skipped/**:\n    ignore: [untrusted]\n',
    },
    stricter: { '.github/actionlint.yaml': 'config-variables: []\n' },
    finding: { line: 7, column: 24, rule: 'expression', message: 'is potentially untrusted' },
  },
  zizmor: {
    ...WORKFLOWS,
    config: { 'zizmor.yaml': 'rules:\n  template-injection:\n    ignore: [a.yml]\n' },
    stricterArgs: ['--pedantic'],
    finding: { line: 7, column: 24, end_column: 56, rule: 'template-injection', message: 'code injection' },
  },
};
