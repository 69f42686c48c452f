import type { Tool } from './tool.ts';

export const NODE_PROJECT_TOOLS: Tool[] = [];
