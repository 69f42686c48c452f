import type { Tool } from './tool.ts';

const SOURCES = ['javascript', 'jsx', 'ts', 'tsx', 'json'];
const COMPILER = {
  check: ['--noEmit'],
  flags: { refused: ['-w', '--init', '--showConfig', '--listFilesOnly', '--noCheck', '--dry', '--clean'] },
  isTypeScript: true,
  scope: 'project',
  serial: true,
  configs: ['tsconfig*.json'],
  ecosystem: 'npm',
} satisfies Partial<Tool>;

export const TYPESCRIPT_TOOLS: Tool[] = [
  {
    ...COMPILER,
    id: 'tsc',
    name: 'tsc',
    description: 'Checks the types of a TypeScript project.',
    program: 'tsc',
    takes: { types_or: SOURCES },
    package: 'typescript',
  },
  {
    ...COMPILER,
    id: 'vue-tsc',
    name: 'vue-tsc',
    description: 'Checks the types of a Vue project, with its components.',
    program: 'vue-tsc',
    takes: { types_or: [...SOURCES, 'vue'] },
    package: 'vue-tsc',
  },
];
