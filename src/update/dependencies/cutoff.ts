// An installer can be set to refuse young releases. A pin of one would fail the hook's next install.

/** Either a moment, or an age in milliseconds, which moves with the clock. */
export type Limit = { before: number } | { age: number };

/** `setting` names it for the user, such as ``uv's `exclude-newer` ``. */
export type Cutoff = Limit & { setting: string };

export function isPast(date: number, limit: Limit): boolean {
  return date >= ('age' in limit ? Date.now() - limit.age : limit.before);
}

/** When the installer will take a release of this date. Undefined if waiting does not help. */
export function takenFrom(date: number | undefined, limit: Limit): number | undefined {
  return date !== undefined && 'age' in limit ? date + limit.age : undefined;
}
