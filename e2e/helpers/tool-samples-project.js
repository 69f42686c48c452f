const json = JSON.stringify;
const tsconfig = (strict) =>
  json({ compilerOptions: { strict, lib: ['es2020', 'dom'], types: [], skipLibCheck: true }, exclude: ['skipped'] });
const component = (script) => `<script lang="ts">\n${script}\n</script>\n`;

// Go refuses the samples' file names, and a lock file is no source, so those tools are in `project-tools.test.js` alone.
export const PROJECT_SAMPLES = {
  'svelte-check': {
    extension: 'svelte',
    config: { 'tsconfig.json': tsconfig(false), 'index.ts': 'export {};\n' },
    stricter: { 'tsconfig.json': tsconfig(true) },
    good: component('export const f = (a) => a;'),
    bad: component('export const a: number = "";'),
    finding: { line: 2, column: 14, rule: 'TS2322', message: 'is not assignable' },
  },
  knip: {
    extension: 'js',
    config: {
      'package.json': json({ name: 'a', type: 'module' }),
      'knip.json': json({ ignore: ['skipped/**'] }),
      'index.js': "import { used } from './[id].js';\nused();\n",
    },
    stricter: { 'knip.json': '{}' },
    good: 'export function used() {}\n',
    bad: 'export function used() {}\nexport function unused() {}\n',
    finding: { line: 2, column: 17, rule: 'exports', message: 'unused export `unused`' },
  },
  pyright: {
    extension: 'py',
    config: { 'pyrightconfig.json': json({ exclude: ['skipped'] }) },
    stricter: { 'pyrightconfig.json': json({ exclude: ['skipped'], typeCheckingMode: 'strict' }) },
    good: 'def f(a): return a\n',
    bad: 'a: int = ""\n',
    finding: { line: 1, column: 10, end_column: 12, rule: 'reportAssignmentType', message: 'is not assignable' },
  },
  ty: {
    extension: 'py',
    config: { 'ty.toml': 'src.exclude = ["skipped"]\nrules.division-by-zero = "ignore"\n' },
    stricter: { 'ty.toml': 'src.exclude = ["skipped"]\nrules.division-by-zero = "error"\n' },
    good: 'a = 1 / 0\n',
    bad: 'a: int = ""\n',
    finding: { line: 1, column: 10, end_column: 12, rule: 'invalid-assignment', message: 'is not assignable' },
  },
};
