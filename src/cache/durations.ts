// How long the external hooks of a work tree took when they last ran. It decides only which of them starts first.
import type { Hook } from '../config/hook.ts';
import type { ResultFiles } from '../store/results.ts';
import { digest } from '../support/digest.ts';

/** Among quicker hooks, the order gains nothing. */
const MIN_MS = 100;
const MAX_HOOKS = 10_000;

export class Durations {
  private readonly name: string;
  private readonly known: Map<string, number>;
  private hasChanged = false;

  constructor(
    private readonly files: ResultFiles,
    root: string,
  ) {
    this.name = `durations-${digest(root)}`;
    this.known = new Map(JSON.parse(files.read(this.name)?.toString() ?? '[]'));
  }

  /** Undefined for a hook that is quick, or new. */
  of(prefix: string, hook: Hook): number | undefined {
    return this.known.get(keyOf(prefix, hook));
  }

  record(prefix: string, hook: Hook, ms: number): void {
    const key = keyOf(prefix, hook);
    if (this.known.delete(key) || ms >= MIN_MS) this.hasChanged = true;
    if (ms >= MIN_MS) this.known.set(key, Math.round(ms));
  }

  save(): void {
    if (this.hasChanged) this.files.write(this.name, Buffer.from(JSON.stringify([...this.known].slice(-MAX_HOOKS))));
  }
}

function keyOf(prefix: string, { id, name, alias }: Hook): string {
  return [prefix, id, name, alias].join('\0');
}
