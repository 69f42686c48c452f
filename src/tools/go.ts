import type { Tool } from './tool.ts';

export const GO_TOOLS: Tool[] = [
  {
    id: 'gofmt',
    name: 'gofmt',
    description: 'Formats Go.',
    program: 'gofmt',
    takes: { types: ['go'] },
    fix: ['-l', '-w'],
    check: ['-d'],
    checkFailsByOutput: /\S/,
    wholeProject: ['.'],
    scope: 'files',
    judgesFileAlone: true,
    serial: false,
    configs: [],
    ecosystem: 'system',
    package: 'go',
  },
];
