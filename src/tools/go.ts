import { GO_FLAGS } from './go-flags.ts';
import type { Tool } from './tool.ts';

const PACKAGES_ROW = {
  // With what cgo and the assembler build.
  takes: { types_or: ['go', 'asm', 'c', 'c++'] },
  wholeProject: ['./...'],
  adapter: 'goPackages',
  scope: 'project',
  serial: true,
  ecosystem: 'go',
} satisfies Partial<Tool>;
const MODULE_FILES = ['go.mod', 'go.work', 'vendor/modules.txt'];
/** What `go env -w` writes. */
const GO_SETTINGS = '~/.config/go/env';
/** Otherwise it fails while another one runs, for another module or for an editor. */
const LINT = ['run', '--allow-parallel-runners'];

export const GO_TOOLS: Tool[] = [
  {
    ...PACKAGES_ROW,
    id: 'golangci-lint',
    name: 'golangci-lint',
    description: 'Runs the linters that its config chooses over a Go module.',
    program: 'golangci-lint',
    fix: [...LINT, '--fix'],
    // Its config may turn fixing on.
    check: [...LINT, '--fix=false'],
    flags: GO_FLAGS.golangciLint,
    configs: ['.golangci.*', ...MODULE_FILES],
    userConfigs: ['~/.golangci.*', GO_SETTINGS],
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
    needsNoPackages: true,
    serial: false,
    configs: [],
    ecosystem: 'system',
    package: 'go',
  },
  {
    ...PACKAGES_ROW,
    id: 'go-vet',
    name: 'go vet',
    description: 'Finds likely mistakes in a Go module, and code that does not compile.',
    program: 'go',
    check: ['vet'],
    flags: GO_FLAGS.vet,
    configs: MODULE_FILES,
    userConfigs: [GO_SETTINGS],
    package: 'go',
  },
];
