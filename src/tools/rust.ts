import type { Tool } from './tool.ts';

/** Otherwise it also formats every file that a `mod` leads to. */
const ONE_FILE = '--config=skip_children=true';
const CRATES = ['--quiet', '--workspace', '--all-targets'];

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
      plain: ['--quiet -q', '--package -p=', '--exclude=', '--manifest-path=', '--features -F=', '--target-dir='],
    },
    adapter: 'clippy',
    scope: 'project',
    serial: true,
    configs: ['clippy.toml', '.clippy.toml', 'Cargo.toml', '.cargo/config*', 'rust-toolchain*'],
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
    serial: false,
    configs: ['rustfmt.toml', '.rustfmt.toml', 'Cargo.toml'],
    userConfigs: ['~', '~/.config/rustfmt'].flatMap((folder) => [`${folder}/rustfmt.toml`, `${folder}/.rustfmt.toml`]),
    ecosystem: 'rustup',
    package: 'rustfmt',
  },
];
