import { GO_FLAGS } from './go-flags.ts';
import type { Tool } from './tool.ts';

/** With what cgo and the assembler build. */
const SOURCES = ['go', 'asm', 'c', 'c++'];
const MODULE_FILES = ['go.mod', 'go.work', 'vendor/modules.txt'];
/** What `go env -w` writes. */
const GO_SETTINGS = '~/.config/go/env';
/** Otherwise it fails while another one runs, for another module or for an editor. */
const LINT = ['run', '--allow-parallel-runners'];

export const GO_TOOLS: Tool[] = [
  {
    id: 'golangci-lint',
    name: 'golangci-lint',
    description: 'Runs the linters that its config chooses over a Go module.',
    program: 'golangci-lint',
    takes: { types_or: SOURCES },
    fix: [...LINT, '--fix'],
    // Its config may turn fixing on.
    check: [...LINT, '--fix=false'],
    flags: GO_FLAGS.golangciLint,
    wholeProject: ['./...'],
    adapter: 'goPackages',
    scope: 'project',
    serial: true,
    configs: ['.golangci.*', ...MODULE_FILES],
    userConfigs: ['~/.golangci.*', GO_SETTINGS],
    ecosystem: 'go',
    package: 'golangci-lint',
  },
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
  {
    id: 'go-vet',
    name: 'go vet',
    description: 'Finds likely mistakes in a Go module, and code that does not compile.',
    program: 'go',
    takes: { types_or: SOURCES },
    check: ['vet'],
    flags: GO_FLAGS.vet,
    wholeProject: ['./...'],
    adapter: 'goPackages',
    scope: 'project',
    serial: true,
    configs: MODULE_FILES,
    userConfigs: [GO_SETTINGS],
    ecosystem: 'go',
    package: 'go',
  },
];
