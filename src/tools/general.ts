import type { Tool } from './tool.ts';

export const GENERAL_TOOLS: Tool[] = [];
