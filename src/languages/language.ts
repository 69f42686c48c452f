import type { Hook } from '../config/hook.ts';

/** How to run a hook, once whatever it needs is in place. */
export type Action = ProcessAction | InProcessAction;

export interface ProcessAction {
  kind: 'process';
  /** File names are appended. */
  argv: string[];
}

export interface InProcessAction {
  kind: 'in-process';
  builtin: string;
  args: string[];
}

export interface HookContext {
  /** The project's folder, in which the hook runs. */
  directory: string;
  /** Writes a file that lasts until the run ends, and returns its path. */
  scratchFile(name: string, text: string): string;
}

export interface Language {
  /** The options that the language can honour. Any other that a hook sets is a config error. */
  supports: { shell?: true; dependencies?: true; version?: true };
  prepare(hook: Hook, context: HookContext): Promise<Action>;
}
