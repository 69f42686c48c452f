// A build or a test is too slow for a commit. Where no linter compiles that code, a check that does stands in for it.
import { folderAt } from '../../ecosystems/layout.ts';
import { textsAt } from '../../ecosystems/manifest.ts';
import { groupBy } from '../../support/collections.ts';
import { foldersAbove } from '../../support/paths.ts';
import { type Argument, readArguments } from '../../tools/flags.ts';
import type { Tool } from '../../tools/tool.ts';
import type { Use } from './calls.ts';
import type { OwnCommand } from './own-commands.ts';
import { isCargoWorkspace, type Survey } from './survey.ts';

interface Compiler {
  /** The tools that compile the code anyway. */
  linters: string[];
  /** The commands that compile it, as their first words. */
  builds: RegExp;
  manifest: string;
  isWorkspace(folder: string, survey: Survey): boolean;
  /** For a check that is no stricter than these builds of one project. */
  argsFor(builds: Build[], project: string, survey: Survey): string[];
}

interface Build {
  hasTests: boolean;
  /** Without those that rest on a variable. */
  args: Argument[];
}

/** Those that choose what is compiled. */
const BUILD_FLAGS = {
  plain: ['--workspace --all', '--package -p=', '--exclude=', '--features -F=', '--target=', '-tags --tags='],
};
const CARGO_VARIANT = ['--exclude', '--features', '--all-features', '--no-default-features', '--target'];
/** What `go test` has vet look for. */
const GO_TEST_ANALYZERS = ['-atomic', '-bools', '-buildtag', '-errorsas', '-ifaceassert', '-nilfunc', '-printf'];

const COMPILERS: Record<string, Compiler> = {
  'cargo-check': {
    linters: ['clippy'],
    builds: /^cargo (check|build|test|nextest run)(?= |$)/,
    manifest: 'Cargo.toml',
    isWorkspace: isCargoWorkspace,
    argsFor: cargoArgs,
  },
  'go-vet': {
    linters: ['go-vet', 'golangci-lint'],
    builds: /^go (build|test)(?= |$)/,
    manifest: 'go.mod',
    isWorkspace: (folder, survey) => survey.has(`${folder}go.work`),
    // Told no analyzer, vet would run them all.
    argsFor: (builds) => [
      ...(builds.some(({ hasTests }) => hasTests) ? GO_TEST_ANALYZERS : ['-buildtag']),
      ...plainestVariant(builds, ['-tags']),
    ],
  },
};

/** `found` has the uses of every tool. */
export function compileChecks(
  tool: Tool,
  found: { tool: Tool; uses: Use[] }[],
  commands: OwnCommand[],
  survey: Survey,
): Use[] {
  const compiler = COMPILERS[tool.id];
  if (!compiler) return [];
  const projectOf = (folder: string): string | undefined => {
    const around = [folder, ...foldersAbove(folder)];
    const workspace = around.find((one) => compiler.isWorkspace(one, survey));
    return workspace ?? around.find((one) => survey.has(one + compiler.manifest));
  };
  const linted = found
    .filter((other) => compiler.linters.includes(other.tool.id))
    .flatMap(({ uses }) => uses.map(({ folder }) => projectOf(folder)));
  const builds = commands.filter(({ words, mayFail }) => !mayFail && compiler.builds.test(words.join(' ')));
  const byProject = groupBy(builds, ({ folder }) => (folder === undefined ? undefined : projectOf(folder)));
  return [...byProject].flatMap(([folder, own]) =>
    folder !== undefined && survey.isOwn(folder) && !linted.includes(folder)
      ? { folder, args: compiler.argsFor(own.map(buildOf), folder, survey) }
      : [],
  );
}

function buildOf({ words }: OwnCommand): Build {
  const args = readArguments(BUILD_FLAGS, words.slice(2)).filter((one) => !one.words.join().includes('$'));
  const hasTests = words[1]?.endsWith('test') || args.some(({ name }) => ['--tests', '--all-targets'].includes(name));
  return { hasTests, args };
}

/** The flags of the build that has the fewest, and is for this machine if any is. */
function plainestVariant(builds: Build[], names: string[]): string[] {
  const isCross = (args: Argument[]): number => Number(args.some(({ name }) => name === '--target'));
  const [plainest = []] = builds
    .map(({ args }) => args.filter(({ name }) => names.includes(name)))
    .sort((a, b) => isCross(a) - isCross(b) || a.length - b.length);
  return plainest.flatMap(({ words }) => words);
}

function cargoArgs(builds: Build[], project: string, survey: Survey): string[] {
  const whole = builds.filter(({ args }) => args.some(({ name }) => name === '--workspace'));
  const packages = whole.length > 0 ? [] : packagesOf(builds, project, survey);
  // Benchmarks often need a nightly compiler, and `cargo test` does not build them.
  const hasBenches = survey.paths.some((path) => path.startsWith(project) && /(^|\/)benches\//.test(path));
  const targets = hasBenches ? ['--bins', '--tests', '--examples'] : ['--all-targets'];
  return [
    ...packages.map((name) => `--package=${name}`),
    ...(builds.some(({ hasTests }) => hasTests) ? targets : []),
    ...plainestVariant(whole.length > 0 ? whole : builds, CARGO_VARIANT),
  ];
}

/** None, unless every build keeps to some members. */
function packagesOf(builds: Build[], project: string, survey: Survey): string[] {
  const defaults = textsAt(survey.data(`${project}Cargo.toml`), 'workspace', 'default-members').flatMap(
    (path) => textsAt(survey.data(`${folderAt(project, path)}Cargo.toml`), 'package', 'name')[0] ?? '',
  );
  const chosen = builds.map(({ args }) => {
    const named = args.flatMap(({ name, value = '' }) => (name === '--package' ? value : []));
    return named.length > 0 ? named : defaults;
  });
  return chosen.every((names) => names.length > 0 && names.every(Boolean)) ? [...new Set(chosen.flat())] : [];
}
