import { resolve } from 'node:path';
import type { Adapter } from './adapter.ts';

/** It takes a relative path from the top of the work tree, wherever it runs. */
export const commitlint: Adapter = ({ directory, files, command }) => [
  command({ files: files.map((file) => resolve(directory, file)) }),
];
