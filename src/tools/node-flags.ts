import type { FlagTable } from './flags.ts';

export const NODE_FLAGS = {
  eslint: {
    fixing: ['--fix', '--fix-type=', '--suppress-all', '--suppress-rule=', '--prune-suppressions'],
    checking: ['--fix-dry-run'],
    // A dry run passes a file that needs fixing.
    dropped: ['--fix-dry-run'],
    refused: ['--stdin', '--init', '--inspect-config', '--print-config=', '--env-info', '--mcp', '-h', '-v'],
    reports: ['--output-file -o='],
    plain: [
      '--config -c=',
      '--format -f=',
      '--ignore-pattern=',
      '--suppressions-location=',
      '--rule=',
      '--parser-options=',
    ],
  },
  oxlint: {
    fixing: ['--fix', '--fix-suggestions', '--fix-dangerously', '--suppress-all', '--prune-suppressions'],
    waivers: ['--no-deny-warnings'],
    refused: ['--init', '--print-config', '--rules', '--lsp', '-h', '-V'],
    plain: ['--config -c=', '--format -f=', '--ignore-path=', '--ignore-pattern=', '--tsconfig='],
  },
  biome: {
    fixing: ['--write --fix --apply', '--unsafe'],
    checking: ['ci'],
    dropped: ['--staged', '--changed', '--since='],
    refused: ['--stdin-file-path=', '-h'],
    reports: ['--reporter-file=', '--log-file='],
    paths: ['--config-path=', '--vcs-root='],
    plain: ['lint', 'format', '--files-ignore-unknown=', '--max-diagnostics=', '--only=', '--skip='],
  },
  stylelint: {
    fixing: ['--fix', '--suppress='],
    refused: ['--stdin', '--print-config', '-h', '-v'],
    reports: ['--output-file -o='],
    plain: [
      ...['--allow-empty-input --aei', '--config -c=', '--config-basedir=', '--custom-formatter=', '--custom-syntax='],
      ...['--formatter -f=', '--ignore-path -i=', '--ignore-pattern --ip=', '--suppress-location='],
    ],
  },
  markdownlint: {
    fixing: ['--fix -f'],
    refused: ['--stdin -s', '-h', '-V'],
    reports: ['--output -o='],
    paths: ['--ignore -i=', '--ignore-path -p='],
    plain: ['--config -c=', '--rules -r=', '--dot -d', '--json -j', '--quiet -q'],
  },
  prettier: {
    fixing: ['--write -w'],
    listing: ['--check -c', '--list-different -l'],
    refused: ['--file-info=', '--find-config-path=', '--support-info', '--debug-check', '-h', '-v'],
    plain: ['--ignore-unknown -u', '--config=', '--ignore-path=', '--plugin='],
  },
  commitlint: {
    // Each would have it read another message than this commit's.
    dropped: ['--edit -e=', '--env -E=', '--last -l', '--from -f=', '--to -t=', '--from-last-tag'],
    refused: ['--print-config', '-h', '-v'],
  },
  svelteCheck: {
    refused: ['-h', '-v'],
    plain: ['--workspace=', '--tsconfig=', '--config=', '--ignore=', '--output=', '--threshold='],
  },
  knip: {
    fixing: ['--fix -f', '--allow-remove-files', '--format -F', '--suppress-all', '--prune-suppressions'],
    refused: ['-w', '-h', '-V'],
    reports: ['--output-file='],
    plain: [
      ...['--config -c=', '--directory -D=', '--workspace -W=', '--tsConfig -t=', '--include=', '--exclude='],
      ...['--reporter=', '--no-progress -n', '--production -p', '--strict -s', '--debug -d', '--duration -u'],
    ],
  },
} satisfies Record<string, FlagTable>;
