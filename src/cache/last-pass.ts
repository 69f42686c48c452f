// What each hook's last pass in a work tree rested on. It decides nothing: `--explain` names what has changed since.
import type { Check } from '../inputs/basis.ts';
import type { Inputs } from '../inputs/inputs.ts';
import type { Part } from '../inputs/part.ts';
import type { ResultFiles } from '../store/results.ts';
import { digest } from '../support/digest.ts';

/** A longer list, such as the tree's, is kept once for all hooks. */
const MAX_OWN_ENTRIES = 100;
const MAX_SHARED_LISTS = 8;

type List = [labels: string[], ids: string[]];
/** The name of a shared list stands in its place. */
type Stored = [name: string, id: string, list: List | string];

interface LastPass {
  /** Of the last pass that was recorded. */
  parts?: Stored[];
  /** Another machine made that pass. */
  isFromRemote?: boolean;
  /** The inputs that were written while the hook ran, if that kept a later pass from being recorded. */
  written?: string[];
}

export interface Difference {
  part: string;
  /** Empty if the list of the last pass is no longer kept. */
  entries: { label: string; verb: 'new' | 'changed' | 'gone' }[];
}

export class LastPasses {
  private readonly start: string;
  private readonly shared = new WeakMap<string[], string>();

  constructor(
    private readonly files: ResultFiles,
    private readonly root: string,
  ) {
    this.start = `list-${digest(root)}-`;
  }

  save(check: Check, inputs: Inputs, which: number, isFromRemote = false): void {
    const parts = [...inputs.parts, ...inputs.details].map((part): Stored => [part.name, part.id, this.listOf(part)]);
    this.write(this.nameOf(check, which), { parts, isFromRemote });
  }

  saveWritten(check: Check, before: Inputs[], after: Inputs[]): void {
    const [then, now] = [statesOf(before), statesOf(after)];
    const labels = new Set([...then.keys(), ...now.keys()]);
    const written = [...labels].filter((label) => then.get(label) !== now.get(label)).slice(0, MAX_OWN_ENTRIES);
    const name = this.nameOf(check, 0);
    this.write(name, { ...this.read<LastPass>(name), written });
  }

  written(check: Check): string[] {
    return this.read<LastPass>(this.nameOf(check, 0))?.written ?? [];
  }

  /** Whether the last pass was on these very inputs, and came from the shared cache. */
  isFromRemote(check: Check, inputs: Inputs, which: number): boolean {
    const last = this.read<LastPass>(this.nameOf(check, which));
    return Boolean(last?.isFromRemote) && this.differences(check, inputs, which)?.length === 0;
  }

  /** Undefined if the hook has no pass here. */
  differences(check: Check, inputs: Inputs, which: number): Difference[] | undefined {
    const stored = this.read<LastPass>(this.nameOf(check, which))?.parts;
    if (!stored) return undefined;
    return [...inputs.parts, ...inputs.details].flatMap((part) => {
      const [, id, list] = stored.find(([name]) => name === part.name) ?? [];
      if (id === undefined || id === part.id) return [];
      const before = typeof list === 'string' ? this.read<List>(list) : list;
      return { part: part.name, entries: before ? compare(before, part) : [] };
    });
  }

  private listOf({ labels, prints }: Part): List | string {
    const listed = (): List => [labels, prints.map(({ id }) => id)];
    if (labels.length <= MAX_OWN_ENTRIES) return listed();
    const known = this.shared.get(labels);
    if (known) return known;
    const data = JSON.stringify(listed());
    const name = this.start + digest(data);
    this.shared.set(labels, name);
    this.files.write(name, Buffer.from(data));
    this.files.keepLatest(this.start, MAX_SHARED_LISTS);
    return name;
  }

  /** It outlasts a change to the hook's command. */
  private nameOf({ project, hook: { id, name, alias } }: Check, which: number): string {
    return `last-${digest([this.root, project.prefix, id, name, alias, which])}`;
  }

  private write(name: string, last: LastPass): void {
    this.files.write(name, Buffer.from(JSON.stringify(last)));
  }

  private read<T>(name: string): T | undefined {
    return JSON.parse(this.files.read(name)?.toString() ?? 'null') ?? undefined;
  }
}

function statesOf(all: Inputs[]): Map<string, string> {
  const parts = all.flatMap((inputs) => [...inputs.parts, ...inputs.details]);
  return new Map(
    parts.flatMap(({ labels, prints }) => labels.map((label, i) => [label, `${prints[i]?.id} ${prints[i]?.stamp}`])),
  );
}

function compare([labels, ids]: List, now: Part): Difference['entries'] {
  const before = new Map(labels.map((label, i) => [label, ids[i]]));
  const entries: Difference['entries'] = [];
  for (const [i, label] of now.labels.entries()) {
    if (before.get(label) !== now.prints[i]?.id) entries.push({ label, verb: before.has(label) ? 'changed' : 'new' });
    before.delete(label);
  }
  return [...entries, ...[...before.keys()].map((label) => ({ label, verb: 'gone' as const }))];
}
