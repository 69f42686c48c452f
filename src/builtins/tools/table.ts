import { NATIVE_TOOLS } from './native.ts';
import { NODE_TOOLS } from './node.ts';
import { PYTHON_TOOLS } from './python.ts';
import type { Tool } from './tool.ts';

/** Within an ecosystem, linters that fix come before formatters, and both before those that only check. */
export const TOOLS: Tool[] = [...NODE_TOOLS, ...PYTHON_TOOLS, ...NATIVE_TOOLS];

export function toolById(id: string): Tool | undefined {
  return TOOLS.find((tool) => tool.id === id);
}
