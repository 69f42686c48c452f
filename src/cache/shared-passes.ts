// The passes of one hook in the shared cache. An entry stands for all the subjects of some inputs, and never changes.
import type { Inputs } from '../inputs/inputs.ts';
import { merged } from '../inputs/part.ts';
import { BUILD_ID } from '../support/version.ts';
import type { PassStore } from './passes.ts';
import type { RemoteCache } from './remote/remote-cache.ts';

const [CLEAN, LEFT_FIXABLE] = ['clean', 'left fixable'];

export class SharedPasses implements PassStore {
  constructor(
    private readonly remote: RemoteCache,
    private readonly isFixing: boolean,
  ) {}

  async lacking(inputs: Inputs): Promise<string[]> {
    const [own, ofCheck] = await Promise.all(this.namesFor(inputs).map((name) => this.remote.read(name)));
    return own || ofCheck?.toString() === CLEAN ? [] : [...inputs.subjects.keys()];
  }

  add(inputs: Inputs, names: string[], leftFixable: boolean): void {
    const [own] = this.namesFor(inputs);
    if (own && names.length === inputs.subjects.size)
      this.remote.write(own, Buffer.from(leftFixable ? LEFT_FIXABLE : CLEAN));
  }

  /** The hook's own entry, and for a tool that fixes, that of its checking form. */
  namesFor({ parts, subjects, obstacle }: Inputs): string[] {
    if (obstacle) return [];
    const prints = [...subjects.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
    const { id } = merged([...parts, ...prints]);
    return (this.isFixing ? ['fixing', 'checking'] : ['checking']).map((form) => `${BUILD_ID} ${form} ${id}`);
  }
}
