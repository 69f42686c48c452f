import type { FlagTable } from './flags.ts';

const REPORTS = ['text', 'json', 'tab', 'html', 'checkstyle', 'code-climate', 'junit-xml', 'teamcity', 'sarif'];
const VET_VALUES = `tags mod modfile overlay pkgdir vettool toolexec compiler buildmode installsuffix asmflags gcflags
  gccgoflags ldflags printf.funcs printfuncs unusedresult.funcs unusedfuncs`.split(/\s+/);

export const GO_FLAGS = {
  golangciLint: {
    refused: ['-h'],
    reports: REPORTS.map((format) => `--output.${format}.path=`),
    plain: [
      ...['--config -c=', '--default=', '--enable -E=', '--disable -D=', '--enable-only=', '--build-tags='],
      ...['--new-from-rev=', '--new-from-patch=', '--new-from-merge-base=', '--modules-download-mode='],
      ...['--path-prefix=', '--path-mode=', '--color=', '--timeout=', '--concurrency -j='],
      // Those of version 1.
      ...['--exclude -e=', '--exclude-dirs --skip-dirs=', '--exclude-files --skip-files=', '--presets -p='],
      '--out-format=',
    ],
  },
  vet: {
    fixing: ['-fix --fix'],
    refused: ['-n', '-help', '-h'],
    plain: VET_VALUES.map((name) => `-${name} --${name}=`),
  },
} satisfies Record<string, FlagTable>;
