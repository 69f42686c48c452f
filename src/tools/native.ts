import type { Tool } from './tool.ts';

const BOURNE_SCRIPTS = { types: ['shell'], exclude_types: ['zsh', 'csh', 'tcsh'] };

export const NATIVE_TOOLS: Tool[] = [
  {
    id: 'shfmt',
    name: 'shfmt',
    description: 'Formats shell scripts.',
    program: 'shfmt',
    takes: BOURNE_SCRIPTS,
    fix: ['--write', '--apply-ignore'],
    check: ['--diff', '--apply-ignore'],
    wholeProject: ['.'],
    scope: 'files',
    judgesFileAlone: true,
    serial: false,
    configs: ['.editorconfig'],
    ecosystem: 'system',
    package: 'shfmt',
  },
  {
    id: 'shellcheck',
    name: 'shellcheck',
    description: 'Lints shell scripts.',
    program: 'shellcheck',
    takes: BOURNE_SCRIPTS,
    // Otherwise it follows a `source` only to a file of the same batch.
    check: ['--external-sources'],
    scope: 'files',
    serial: false,
    configs: ['.shellcheckrc', 'shellcheckrc'],
    userConfigs: ['~/.shellcheckrc', '~/.config/shellcheckrc'],
    ecosystem: 'system',
    package: 'shellcheck',
  },
  {
    id: 'clang-format',
    name: 'clang-format',
    description: 'Formats C, C++, CUDA and Objective-C.',
    program: 'clang-format',
    takes: { types_or: ['c', 'c++', 'cuda', 'objective-c', 'objective-c++'] },
    fix: ['-i'],
    check: ['--dry-run', '-Werror'],
    scope: 'files',
    judgesFileAlone: true,
    readsOthersIf: /\bfile:|InheritParentConfig=/,
    serial: false,
    configs: ['.clang-format', '_clang-format', '.clang-format-ignore'],
    ecosystem: 'system',
    package: 'clang-format',
  },
];
