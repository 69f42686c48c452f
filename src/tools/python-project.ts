import type { Tool } from './tool.ts';

const SOURCES = ['python', 'pyi'];

export const PYTHON_PROJECT_TOOLS: Tool[] = [
  {
    id: 'mypy',
    name: 'mypy',
    description: 'Checks the types of a Python project.',
    program: 'mypy',
    takes: { types_or: SOURCES },
    check: [],
    wholeProject: ['.'],
    adapter: 'mypy',
    scope: 'project',
    serial: true,
    configs: ['mypy.ini', '.mypy.ini', 'pyproject.toml', 'setup.cfg'],
    userConfigs: ['~/.config/mypy/config', '~/.mypy.ini'],
    ecosystem: 'pypi',
    package: 'mypy',
  },
];
