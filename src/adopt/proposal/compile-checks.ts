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
  /** For a check that passes where these builds of one project do. */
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

/** The flags of the build that has the fewest. One for this machine comes first, and then a test, which may need more. */
function plainestVariant(builds: Build[], names: string[]): string[] {
  const rank = ({ args, hasTests }: Build): number =>
    2 * Number(args.some(({ name }) => name === '--target')) + Number(!hasTests);
  const [plainest] = builds
    .map((build) => ({ ...build, args: build.args.filter(({ name }) => names.includes(name)) }))
    .sort((a, b) => rank(a) - rank(b) || a.args.length - b.args.length);
  return plainest?.args.flatMap(({ words }) => words) ?? [];
}

function cargoArgs(builds: Build[], project: string, survey: Survey): string[] {
  const packagesOf = ({ args }: Build): string[] => {
    const named = args.flatMap(({ name, value = '' }) => (name === '--package' ? value : []));
    if (args.some(({ name }) => name === '--workspace')) return [];
    return named.length > 0 ? named : defaultMembers(project, survey);
  };
  const whole = builds.filter((build) => packagesOf(build).length === 0);
  const widest = whole.length > 0 ? whole : builds;
  // Benchmarks often need a nightly compiler, and `cargo test` does not build them.
  const hasBenches = survey.paths.some((path) => path.startsWith(project) && /(^|\/)benches\//.test(path));
  const targets = hasBenches ? ['--bins', '--tests', '--examples'] : ['--all-targets'];
  return [
    ...new Set(widest.flatMap(packagesOf).map((name) => `--package=${name}`)),
    ...(widest.some(({ hasTests }) => hasTests) ? targets : []),
    ...plainestVariant(widest, CARGO_VARIANT),
  ];
}

/** Their names. None if one is not known, as behind a glob. */
function defaultMembers(project: string, survey: Survey): string[] {
  const paths = textsAt(survey.data(`${project}Cargo.toml`), 'workspace', 'default-members');
  const names = paths.flatMap((path) =>
    textsAt(survey.data(`${folderAt(project, path)}Cargo.toml`), 'package', 'name'),
  );
  return names.length === paths.length ? names : [];
}
