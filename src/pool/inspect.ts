import type { Dispatcher } from './dispatcher.ts';
import type { FileReport, FileWork, PassHook } from './pass.ts';

export interface Check extends PassHook {
  /** Relative to the project. */
  files: string[];
}

export interface Inspection {
  /** Each file goes through those that want it, in this order. */
  checks: Check[];
  /** The project's folder, and the same as a prefix of paths counted from the top of the work tree. */
  directory: string;
  prefix: string;
  timeoutMs: number | undefined;
}

export type InspectFiles = (inspection: Inspection) => Promise<{ reports: FileReport[]; isTimedOut?: boolean }>;

/** Reads every file once, and writes it once if it was fixed. */
export function inspectOn(dispatcher: Dispatcher): InspectFiles {
  return ({ checks, directory, timeoutMs }) =>
    dispatcher.run({ directory, hooks: hooksOf(checks), files: workOf(checks), wantsDigests: false }, timeoutMs);
}

export function hooksOf(checks: Check[]): PassHook[] {
  return checks.map(({ files: _files, ...hook }) => hook);
}

/** Each file with the checks that want it. With `only`, just those files, but in the same order. */
export function workOf(checks: Check[], only?: Set<string>): FileWork[] {
  const work = new Map<string, FileWork>();
  for (const [files, hooks] of hooksByList(checks)) {
    for (const name of files) {
      if (only && !only.has(name)) continue;
      const known = work.get(name);
      if (known) known.wanted |= hooks;
      else work.set(name, { name, wanted: hooks });
    }
  }
  return [...work.values()];
}

/** Bit `i` says that check `i` wants the list. Hooks with equal filters share one, which is gone through once. */
export function hooksByList(checks: Check[]): Map<string[], number> {
  const lists = new Map<string[], number>();
  for (const [i, { files }] of checks.entries()) lists.set(files, (lists.get(files) ?? 0) | (1 << i));
  return lists;
}
