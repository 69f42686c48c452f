// How to tell that a repository uses a known tool.
import type { Tool } from '../../tools/tool.ts';

export interface Sign {
  /** The commands that run it, as their first words. By default, its program. */
  command?: RegExp;
  /** Flags with which it checks nothing. */
  idleFlags?: RegExp;
  /** Its own flags that do not change the verdict, beside those that mean the same to every tool. */
  neutralFlags?: RegExp;
  /** The row fails on more than the bare program does, `unless` its command line matches. `entry` then stands in. */
  stricter?: { unless: RegExp; entry: string };
  /** The GitHub action that runs it. */
  action?: RegExp;
  /** The names of its config files. */
  config?: RegExp;
  /** The row cannot work without one, whatever the repository's own commands do. */
  needsConfig?: true;
  /** Its settings in a file that it shares, such as package.json or pyproject.toml. */
  section?: RegExp;
  /**
   * What shows that it is used, where no command runs it. By default a manifest must declare it, and either it has a
   * config or the repository has no commands for that language. `dependency and config` always needs both. A
   * `default` tool comes with its language, and needs only a config or that silence. `build` is left to
   * `compile-checks.ts`.
   */
  shownBy?: 'command' | 'config' | 'dependency and config' | 'default' | 'build';
  /** It runs in each folder that has such a file, where others serve all that is below them. */
  marker?: RegExp;
  /** It does the work of this tool too, or would undo it. */
  replaces?: string;
}

const TSCONFIG = /^tsconfig\.json$/;
const ESLINT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/;
const PYPROJECT = /^pyproject\.toml$/;
const GO_MOD = /^go\.mod$/;
const CARGO_TOML = /^Cargo\.toml$/;
const TYPESCRIPT: Sign = {
  marker: TSCONFIG,
  idleFlags: /^(-[wv]|--(noCheck|clean|showConfig|listFilesOnly|dry))$/,
  neutralFlags:
    /^(-d|-f|--(noEmit|incremental|pretty|preserveWatchOutput|force|out(Dir|File)|declaration(Dir|Map)?|emitDeclarationOnly|sourceMap|tsBuildInfoFile))$/,
};
const python = (name: string, config?: RegExp): Sign => ({
  section: new RegExp(String.raw`^\[(tool[.:])?${name}[\].]`, 'm'),
  ...(config && { config }),
});
const npm = (name: string): Sign => ({
  config: new RegExp(String.raw`^(\.?${name}\.config\.|\.${name}rc|\.?${name}\.(jsonc?|ya?ml)$)`),
  section: new RegExp(String.raw`"${name}":\s*\{`),
});

const SIGNS: Record<string, Sign> = {
  eslint: {
    config: ESLINT_CONFIG,
    needsConfig: true,
    marker: ESLINT_CONFIG,
    shownBy: 'dependency and config',
  },
  oxlint: npm('oxlint'),
  biome: {
    ...npm('biome'),
    command: /^biome( check| ci|(?= lint| format))/,
  },
  stylelint: { ...npm('stylelint'), shownBy: 'dependency and config' },
  markdownlint: npm('markdownlint'),
  prettier: npm('prettier'),
  oxfmt: npm('oxfmt'),
  cspell: { ...npm('cspell'), command: /^cspell( lint)?(?! (trace|check|link))/ },
  commitlint: npm('commitlint'),
  tsc: TYPESCRIPT,
  'vue-tsc': { ...TYPESCRIPT, replaces: 'tsc' },
  'svelte-check': { marker: /^svelte\.config\.[cm]?[jt]s$/, replaces: 'tsc', neutralFlags: /^--output$/ },
  knip: { ...npm('knip'), shownBy: 'dependency and config' },
  ruff: { ...python('ruff', /^\.?ruff\.toml$/), command: /^ruff( check|(?= \.))/, action: /\/ruff-action@/ },
  'ruff-format': { section: /^\[(tool\.ruff\.)?format\]/m, command: /^ruff format/ },
  isort: { ...python('isort', /^\.isort\.cfg$/) },
  black: { ...python('black'), action: /^psf\/black@/, replaces: 'ruff-format' },
  flake8: python('flake8', /^\.flake8$/),
  pylint: python('pylint', /^\.?pylintrc(\.toml)?$/),
  codespell: { ...python('codespell', /^\.codespellrc$/), action: /\/actions-codespell@/ },
  yamllint: { config: /^\.yamllint(\.ya?ml)?$/ },
  mypy: { ...python('mypy', /^\.?mypy\.ini$/), marker: PYPROJECT, idleFlags: /^--\w+-report$/ },
  pyright: {
    ...python('pyright', /^pyrightconfig\.json$/),
    marker: PYPROJECT,
    idleFlags: /^--(verifytypes|createstub)$/,
  },
  ty: { ...python('ty', /^ty\.toml$/), command: /^ty check/, marker: PYPROJECT },
  'uv-lock': { command: /^uv (lock .*--check|(lock|sync) .*--locked).*/, shownBy: 'command' },
  gofmt: { command: /^(gofmt|go fmt)\b/, config: GO_MOD, shownBy: 'config' },
  'go-vet': { command: /^go vet/, marker: GO_MOD, shownBy: 'command' },
  'golangci-lint': {
    command: /^golangci-lint run/,
    action: /\/golangci-lint-action@/,
    config: /^\.golangci\./,
    marker: GO_MOD,
    shownBy: 'config',
    neutralFlags: /^-v$/,
  },
  clippy: {
    command: /^cargo( \+\S+)? clippy/,
    config: /^\.?clippy\.toml$/,
    section: /^\[(workspace\.)?lints\.clippy\]/m,
    marker: CARGO_TOML,
    shownBy: 'default',
    stricter: { unless: /--all-targets.*(-D ?|--deny[ =])warnings/, entry: 'cargo clippy' },
  },
  'cargo-check': { shownBy: 'build' },
  rustfmt: { command: /^cargo( \+\S+)? fmt.*/, config: /^\.?rustfmt\.toml$/, shownBy: 'default' },
  shfmt: { shownBy: 'command', neutralFlags: /^-[dlw]$/ },
  shellcheck: { config: /^\.shellcheckrc$/, action: /\/action-shellcheck@/, shownBy: 'config' },
  'clang-format': { config: /^[._]clang-format$/, shownBy: 'config', neutralFlags: /^(-n|--Werror)$/ },
  actionlint: {
    config: /^actionlint\.ya?ml$/,
    action: /\bactionlint[@:]/,
    shownBy: 'config',
    neutralFlags: /^-color$/,
  },
  // Its action only reports what it finds, so it shows nothing.
  zizmor: { config: /^zizmor\.ya?ml$/, shownBy: 'config' },
  typos: {
    ...python('typos', /^[._]?typos\.toml$/),
    action: /^crate-ci\/typos@/,
    shownBy: 'config',
  },
  taplo: { command: /^taplo (fmt|format)/, config: /^\.?taplo\.toml$/, shownBy: 'config' },
  hadolint: { config: /^\.hadolint\.ya?ml$/, action: /\/hadolint-action@/, shownBy: 'config' },
  gitleaks: { command: /^gitleaks .*/, config: /^\.gitleaks\.toml$/, action: /\/gitleaks-action@/, shownBy: 'config' },
};

export function signOf({ id }: Tool): Sign {
  return SIGNS[id] ?? {};
}
