import { NODE_FLAGS } from './node-flags.ts';
import type { Tool } from './tool.ts';

export const NODE_PROJECT_TOOLS: Tool[] = [
  {
    id: 'svelte-check',
    name: 'svelte-check',
    description: 'Checks the types, markup and styles of a Svelte project.',
    program: 'svelte-check',
    takes: { types_or: ['svelte', 'ts', 'tsx', 'javascript', 'jsx', 'json'] },
    check: [],
    flags: NODE_FLAGS.svelteCheck,
    adapter: 'svelteCheck',
    scope: 'project',
    serial: true,
    configs: ['svelte.config.*', 'vite.config.*', 'tsconfig*.json', 'jsconfig.json', 'package.json'],
    ecosystem: 'npm',
    package: 'svelte-check',
  },
  {
    id: 'knip',
    name: 'knip',
    description: 'Finds the files, exports and dependencies that nothing in a workspace uses.',
    program: 'knip',
    // Its plugins read the configs of other tools, workflows and scripts.
    takes: { types: ['text'], exclude_types: ['markdown'] },
    check: ['--no-progress'],
    flags: NODE_FLAGS.knip,
    adapter: 'knip',
    scope: 'project',
    serial: true,
    configs: ['knip.*', '.knip*', 'package.json', 'pnpm-workspace.yaml', 'tsconfig*.json'],
    ecosystem: 'npm',
    package: 'knip',
  },
];
