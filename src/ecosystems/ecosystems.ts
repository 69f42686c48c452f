import { cargo } from './cargo.ts';
import { go } from './go.ts';
import { node } from './node.ts';
import type { Ecosystem } from './package.ts';
import { python } from './python.ts';

export const ECOSYSTEMS: Ecosystem[] = [node, python, cargo, go];
