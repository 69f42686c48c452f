import { GENERAL_TOOLS } from './general.ts';
import { GO_TOOLS } from './go.ts';
import { NATIVE_TOOLS } from './native.ts';
import { NODE_TOOLS } from './node.ts';
import { NODE_PROJECT_TOOLS } from './node-project.ts';
import { PYTHON_TOOLS } from './python.ts';
import { PYTHON_PROJECT_TOOLS } from './python-project.ts';
import { RUST_TOOLS } from './rust.ts';
import type { Tool } from './tool.ts';
import { TYPESCRIPT_TOOLS } from './typescript.ts';

/** Within an ecosystem, linters that fix come before formatters, and both before those that only check. */
export const TOOLS: Tool[] = [
  ...NODE_TOOLS,
  ...TYPESCRIPT_TOOLS,
  ...NODE_PROJECT_TOOLS,
  ...PYTHON_TOOLS,
  ...PYTHON_PROJECT_TOOLS,
  ...GO_TOOLS,
  ...RUST_TOOLS,
  ...NATIVE_TOOLS,
  ...GENERAL_TOOLS,
];

export function toolById(id: string): Tool | undefined {
  return TOOLS.find((tool) => tool.id === id || tool.aliases?.includes(id));
}
