import type { Tool } from './tool.ts';

/** Otherwise it also formats every file that a `mod` leads to. */
const ONE_FILE = '--config=skip_children=true';
const CRATES = ['--quiet', '--workspace', '--all-targets'];
const CARGO_FLAGS = [
  '--quiet -q',
  '--package -p=',
  '--exclude=',
  '--manifest-path=',
  '--features -F=',
  '--target-dir=',
];
const CARGO_CONFIGS = ['Cargo.toml', '.cargo/config*', 'rust-toolchain*'];

export const RUST_TOOLS: Tool[] = [
  {
    id: 'clippy',
    name: 'clippy',
    description: 'Lints the crates of a Cargo workspace. A warning fails it.',
    program: 'cargo',
    takes: { types: ['rust'] },
    fix: ['clippy', '--fix', '--allow-dirty', '--allow-staged', ...CRATES],
    check: ['clippy', ...CRATES],
    flags: {
      fixing: ['--allow-no-vcs', '--broken-code'],
      refused: ['--explain=', '-h', '-V'],
      plain: CARGO_FLAGS,
    },
    adapter: 'clippy',
    scope: 'project',
    serial: true,
    configs: ['clippy.toml', '.clippy.toml', ...CARGO_CONFIGS],
    userConfigs: ['~/.cargo/config*'],
    ecosystem: 'rustup',
    package: 'clippy',
  },
  {
    id: 'rustfmt',
    name: 'rustfmt',
    description: 'Formats Rust, in the edition of each crate.',
    program: 'rustfmt',
    takes: { types: ['rust'] },
    fix: ['--files-with-diff', ONE_FILE],
    check: ['--check', ONE_FILE],
    flags: {
      fixing: ['--emit=', '--backup'],
      refused: ['--print-config=', '-h', '-V'],
      plain: ['--files-with-diff -l', '--edition=', '--style-edition=', '--config=', '--config-path=', '--color='],
    },
    adapter: 'rustfmt',
    scope: 'files',
    judgesFileAlone: true,
    // A crate whose edition comes from a workspace that is not above it.
    readsOthersIf: /^workspace\s*=\s*["']/m,
    needsNoPackages: true,
    serial: false,
    configs: ['rustfmt.toml', '.rustfmt.toml', 'Cargo.toml'],
    userConfigs: ['~', '~/.config/rustfmt'].flatMap((folder) => [`${folder}/rustfmt.toml`, `${folder}/.rustfmt.toml`]),
    ecosystem: 'rustup',
    package: 'rustfmt',
  },
  {
    id: 'cargo-check',
    name: 'cargo check',
    description: 'Finds code that does not compile in the crates of a Cargo workspace.',
    program: 'cargo',
    takes: { types: ['rust'] },
    check: ['check', '--quiet', '--workspace'],
    flags: { refused: ['-h'], plain: [...CARGO_FLAGS, '--release -r', '--profile=', '--target='] },
    adapter: 'cargoCheck',
    scope: 'project',
    serial: true,
    configs: CARGO_CONFIGS,
    userConfigs: ['~/.cargo/config*'],
    ecosystem: 'rustup',
    package: 'cargo',
  },
];
