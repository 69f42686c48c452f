// The inputs of one run's checks, as the disk holds them whenever they are asked for.
import type { ResultFiles } from '../store/results.ts';
import type { View } from '../view/view.ts';
import type { Check } from './basis.ts';
import { type Circumstances, type Inputs, readInputs } from './inputs.ts';
import { type Fingerprint, merged } from './part.ts';
import { Snapshots } from './snapshot.ts';

export class InputsReader {
  private readonly snapshots: Snapshots;

  constructor(
    private readonly view: View,
    private readonly circumstances: Circumstances,
    store: ResultFiles | undefined,
    standIns?: Map<string, Fingerprint>,
  ) {
    const { outputs } = circumstances;
    this.snapshots = new Snapshots(view.repo.root, view.isTemporary ? undefined : store, { standIns, outputs });
  }

  /** As of the view's latest look at the tree, or later. */
  read(check: Check): Promise<Inputs[]> {
    return readInputs(check, this.circumstances, this.snapshots.at(this.view.repo));
  }

  /** Whether any of the check's files now rests on other content than `before` says. */
  async haveChanged(check: Check, before: Inputs[]): Promise<boolean> {
    this.view.refresh();
    const [then, now] = [printsOf(before), printsOf(await this.read(check))];
    return [...now].some(([name, { id }]) => then.get(name)?.id !== id);
  }

  close(): void {
    this.snapshots.save();
  }
}

/** By subject, all that it rests on. */
export function printsOf(all: Inputs[]): Map<string, Fingerprint> {
  return new Map(
    all.flatMap(({ parts, subjects }) => {
      const { id, stamp } = merged(parts);
      return [...subjects].map(([name, own]) => [name, { id: id + own.id, stamp: stamp + own.stamp }] as const);
    }),
  );
}
