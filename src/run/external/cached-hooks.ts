// What a run asks of the inputs and the cache. It is loaded only if some hook needs it.
import { HookCache, type Lookup } from '../../cache/hook-cache.ts';
import type { RemoteCache } from '../../cache/remote/remote-cache.ts';
import type { Hook } from '../../config/hook.ts';
import { errorAt } from '../../config/source.ts';
import { accountOf } from '../../inputs/account.ts';
import type { Check } from '../../inputs/basis.ts';
import type { Circumstances } from '../../inputs/inputs.ts';
import type { Fingerprint } from '../../inputs/part.ts';
import { InputsReader } from '../../inputs/reader.ts';
import type { ResultFiles } from '../../store/results.ts';
import type { Warn } from '../../support/errors.ts';
import type { View } from '../../view/view.ts';

/** What a check still has to do. */
export interface Remainder {
  files: string[];
  /** To be called if the hook passed and changed nothing. */
  recordPass?(leftFixable: boolean): Promise<void>;
  /** Whether what the hook rests on is no longer what it was before it started. */
  haveChanged?(): Promise<boolean>;
}

export class CachedHooks {
  /** Undefined when caching is off. */
  readonly cache: HookCache | undefined;
  private readonly reader: InputsReader;
  /** By where a hook is written, its `cache_inputs` that matched nothing in any folder. */
  private readonly unmatched = new Map<Hook['origin'], { id: string; patterns: string[] }>();

  constructor(
    view: View,
    circumstances: Circumstances,
    { results, remote }: { results: ResultFiles | undefined; remote: RemoteCache | undefined },
    standIns?: Map<string, Fingerprint>,
  ) {
    this.reader = new InputsReader(view, circumstances, results, standIns);
    this.cache = results && new HookCache(results, remote, this.reader, view);
  }

  /** Undefined if the check has passed before. With `followsInputs`, even one that is not cached has its inputs read. */
  async remainderOf(check: Check, followsInputs: boolean): Promise<Remainder | undefined> {
    const lookup = await this.lookUp(check);
    const files = lookup ? lookup.remaining : check.files;
    if (!files) return undefined;
    const inputs = followsInputs && (lookup?.inputs ?? (await this.reader.read(check)));
    return {
      files,
      ...(lookup && { recordPass: async (leftFixable) => this.cache?.recordPass(lookup, leftFixable) }),
      ...(inputs && { haveChanged: () => this.reader.haveChanged({ ...check, files }, inputs) }),
    };
  }

  /** Undefined for a hook that is not cached. */
  async lookUp(check: Check): Promise<Lookup | undefined> {
    const { origin, id } = check.hook;
    const lookup = accountOf(check.hook).width && (await this.cache?.lookUp(check));
    const patterns = lookup?.inputs[0]?.unmatched;
    const elsewhere = this.unmatched.get(origin)?.patterns ?? patterns;
    if (patterns) this.unmatched.set(origin, { id, patterns: patterns.filter((one) => elsewhere?.includes(one)) });
    return lookup;
  }

  async close(warn: Warn): Promise<void> {
    this.reader.close();
    for (const [origin, { id, patterns }] of this.unmatched)
      for (const pattern of patterns) {
        const message = `\`${pattern}\` in \`cache_inputs\` of the hook \`${id}\` matches no file`;
        warn(await errorAt(origin, 'cache_inputs', message, 'Patterns count from the folder in which the hook runs.'));
      }
  }
}
