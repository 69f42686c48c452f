// The result cache of external hooks: has this check passed on these inputs?
import { accountOf } from '../inputs/account.ts';
import type { Check } from '../inputs/basis.ts';
import { type Inputs, WHOLE } from '../inputs/inputs.ts';
import { type InputsReader, printsOf } from '../inputs/reader.ts';
import type { ResultFiles } from '../store/results.ts';
import { clockMs } from '../support/clock.ts';
import { trace } from '../support/trace.ts';
import type { View } from '../view/view.ts';
import { type Difference, LastPasses } from './last-pass.ts';
import { Passes } from './passes.ts';
import type { RemoteCache } from './remote/remote-cache.ts';
import { SharedPasses } from './shared-passes.ts';

export interface Lookup {
  check: Check;
  inputs: Inputs[];
  /** For each of them, the subjects that have not passed yet. */
  lacking: string[][];
  /** The files to give to the hook. Undefined if nothing is left to run. */
  remaining: string[] | undefined;
}

export class HookCache {
  readonly lastPasses: LastPasses;

  constructor(
    private readonly files: ResultFiles,
    private readonly remote: RemoteCache | undefined,
    private readonly reader: InputsReader,
    private readonly view: View,
  ) {
    this.lastPasses = new LastPasses(files, view.home.root);
  }

  /** Asks the shared cache, side by side, for every entry that `lookUp` would need on the tree as it is now. */
  async askRemote(checks: Check[]): Promise<void> {
    const names: string[] = [];
    for (const check of checks.filter(({ hook }) => accountOf(hook).width)) {
      const inputs = await this.reader.read(check);
      const unproven = inputs.filter((one) => this.passesOf(check, inputs).lacking(one).length > 0);
      names.push(...unproven.flatMap((one) => this.sharedPassesOf(check)?.namesFor(one) ?? []));
    }
    await Promise.all(names.map((name) => this.remote?.read(name)));
  }

  async lookUp(check: Check): Promise<Lookup> {
    const started = clockMs();
    const inputs = await this.reader.read(check);
    trace(() => `the key of \`${check.hook.id}\` took ${Math.round(clockMs() - started)} ms`);
    const passes = this.passesOf(check, inputs);
    const lacking = await Promise.all(inputs.map((one, i) => this.lackingOf(check, one, i, passes)));
    const names = new Set(lacking.flat());
    if (names.size === 0) passes.markUsed();
    const remaining = names.has(WHOLE) ? check.files : check.files.filter((file) => names.has(file));
    return { check, inputs, lacking, remaining: names.size > 0 ? remaining : undefined };
  }

  /** For a hook that has passed, once the view has looked at the tree again. What was written meanwhile has not passed. */
  async recordPass({ check, inputs, lacking, remaining = [] }: Lookup, leftFixable: boolean): Promise<void> {
    const again = await this.reader.read({ ...check, files: remaining });
    const [before, after] = [printsOf(inputs), printsOf(again)];
    if (this.view.wasShelvedByOthers()) return;
    const isSteady = (name: string): boolean =>
      before.get(name)?.id === after.get(name)?.id && before.get(name)?.stamp === after.get(name)?.stamp;
    for (const [i, one] of inputs.entries()) {
      const steady = one.obstacle ? [] : (lacking[i] ?? []).filter(isSteady);
      if (steady.length === 0) continue;
      this.passesOf(check, inputs).add(one, steady, leftFixable);
      this.lastPasses.save(check, one, i);
      // Subjects that had passed before may have left something to fix.
      const mayBeFixable = leftFixable || steady.length < one.subjects.size;
      const isComplete = steady.length === lacking[i]?.length;
      if (isComplete) this.sharedPassesOf(check)?.add(one, [...one.subjects.keys()], mayBeFixable);
    }
    // Only then were both readings of the same files.
    if (remaining.length === check.files.length && !lacking.flat().some(isSteady))
      this.lastPasses.saveWritten(check, inputs, again);
  }

  /** Undefined if the hook has not passed in this work tree. */
  sinceLastPass({ check, inputs, lacking }: Lookup): Difference[] | undefined {
    const found = inputs.flatMap((one, i) => (lacking[i]?.length ? [this.lastPasses.differences(check, one, i)] : []));
    return found.some(Boolean) ? found.flatMap((differences) => differences ?? []) : undefined;
  }

  /** Whether the hook's pass, or some of it, came from the shared cache. */
  isFromRemote({ check, inputs }: Lookup): boolean {
    return inputs.some((one, i) => this.lastPasses.isFromRemote(check, one, i));
  }

  /** A pass that only one of the two stores has is given to the other. What it left to fix is then not known. */
  private async lackingOf(check: Check, inputs: Inputs, which: number, passes: Passes): Promise<string[]> {
    const [lacking, shared] = [passes.lacking(inputs), this.sharedPassesOf(check)];
    const all = [...inputs.subjects.keys()];
    if (lacking.length === 0) shared?.add(inputs, all, true);
    if (lacking.length === 0 || !shared || (await shared.lacking(inputs)).length > 0) return lacking;
    passes.add(inputs, lacking, true);
    this.lastPasses.save(check, inputs, which, true);
    return [];
  }

  private sharedPassesOf({ action }: Check): SharedPasses | undefined {
    return this.remote && new SharedPasses(this.remote, Boolean(action.isFixing));
  }

  /** A hook's definition is the first of its parts. */
  private passesOf(check: Check, [first]: Inputs[]): Passes {
    return new Passes(this.files, `hook-${first?.parts[0]?.id}`, Boolean(check.action.isFixing));
  }
}
