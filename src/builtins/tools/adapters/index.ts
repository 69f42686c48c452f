import type { Tool } from '../tool.ts';
import type { Adapter } from './adapter.ts';
import { commitlint, tsc } from './node.ts';
import { black, codespell, flake8, isort, mypy } from './python.ts';
import { clippy, rustfmt } from './rust.ts';

export const ADAPTERS: Record<NonNullable<Tool['adapter']>, Adapter> = {
  black,
  clippy,
  codespell,
  commitlint,
  flake8,
  isort,
  mypy,
  rustfmt,
  tsc,
};
