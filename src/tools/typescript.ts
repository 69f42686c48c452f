import type { Tool } from './tool.ts';

const SCRIPTS = ['javascript', 'jsx', 'ts', 'tsx'];

export const TYPESCRIPT_TOOLS: Tool[] = [
  {
    id: 'tsc',
    name: 'tsc',
    description: 'Checks the types of a TypeScript project.',
    program: 'tsc',
    takes: { types_or: [...SCRIPTS, 'json'] },
    check: ['--noEmit'],
    adapter: 'tsc',
    scope: 'project',
    serial: true,
    configs: ['tsconfig*.json'],
    ecosystem: 'npm',
    package: 'typescript',
  },
];
