// A row names its adapter, and does not import it, so that only a run of such a tool loads them.
export * from './cargo.ts';
export * from './codespell.ts';
export * from './formatters.ts';
export * from './go.ts';
export * from './mypy.ts';
export * from './node.ts';
export * from './node-project.ts';
export * from './pylint.ts';
export * from './python.ts';
export * from './python-project.ts';
export * from './ruff.ts';
export * from './rust.ts';
export * from './shellcheck.ts';
export * from './spelling.ts';
export * from './workflows.ts';
