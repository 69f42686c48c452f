import type { LanguageName } from '../../config/names.ts';
import type { UpdateConfig } from '../../config/schema.ts';
import type { Store } from '../../store/store.ts';
import { Semaphore, settleAll } from '../../support/async.ts';
import { remember } from '../../support/collections.ts';
import { HookResolver } from '../../workspace/hooks.ts';
import type { Taken } from '../root-cooldown.ts';
import { isChosenRepo, settingsFor } from '../settings.ts';
import type { UpdateOptions } from '../update.ts';
import { type Choice, chooseRelease, commonReleases } from './choose.ts';
import type { Ask, Ecosystem, Pin } from './ecosystem.ts';
import { npmEcosystem } from './npm.ts';
import { pythonEcosystem } from './python/releases.ts';
import { runtimeOf } from './runtime.ts';
import type { Site } from './sites.ts';

export interface Decision extends Choice {
  pin: Pin;
  /** It stays, because a hook of this repository shares it and the flags leave that out. */
  sharedWith?: string;
  taken?: Taken | undefined;
}

/** Decides where pins go. */
export class Judge {
  private readonly now = Date.now();
  private readonly resolver: HookResolver;
  private readonly ask: Ask;
  private readonly ecosystems: Partial<Record<LanguageName, Ecosystem>>;

  constructor(
    private readonly store: Store,
    private readonly options: UpdateOptions,
    private readonly global: UpdateConfig,
  ) {
    // Its one warning is of a moving revision, which this command cures.
    this.resolver = new HookResolver(store, () => {});
    const [answers, slots] = [new Map<string, Promise<unknown>>(), new Semaphore(options.jobs)];
    this.ask = <Answer>(question: unknown[], ask: (signal?: AbortSignal) => Promise<Answer>) =>
      remember(answers, JSON.stringify(question), () => slots.run(() => ask(options.signal))) as Promise<Answer>;
    const npm = npmEcosystem(this.ask);
    this.ecosystems = { node: npm, bun: npm, python: pythonEcosystem(this.ask) };
  }

  /**
   * The version must suit all the hooks, and the shallowest project's cooldown applies. Undefined if the item is no pin
   * in their language, or the flags leave them out. Throws a `PrekError`.
   */
  async decide(sites: Site[]): Promise<Decision | undefined> {
    const chosen = sites.filter((site) => this.isChosen(site));
    const resolved = await settleAll(
      chosen.map(async ({ entry, item }) => ({ ...entry, item, hook: await this.resolver.resolve(entry) })),
    );
    const dependents = resolved.filter(({ hook, item }) => this.ecosystems[hook.language]?.pinIn(item));
    const leader = dependents.at(-1);
    const ecosystem = leader && this.ecosystems[leader.hook.language];
    const pin = leader && ecosystem?.pinIn(leader.item);
    if (!leader || !ecosystem || !pin) return undefined;
    const leftOut = sites.find((site) => !this.isChosen(site));
    if (leftOut) return { pin, to: pin.version, sharedWith: leftOut.entry.repo.url };

    const activity = this.options.onActivity?.(`looking up ${pin.name}`);
    const offers = await settleAll(
      dependents.map(async ({ hook, project, item }) => {
        const runtime = await runtimeOf(hook, project, this.store, this.ask);
        return ecosystem.releasesOf(pin, { hook, project, item, runtime });
      }),
    ).finally(() => activity?.end());
    const { cooldownDays } = settingsFor(leader.repo.url, this.options, leader.config, this.global);
    const releases = commonReleases(offers, ecosystem);
    const choice = chooseRelease(pin.version, releases, ecosystem, { now: this.now, cooldownDays });
    const release = releases.find(({ version }) => version === choice.to && version !== pin.version);
    const taken = release && { name: `${pin.name} \`${choice.to}\``, date: release.date, project: leader.project };
    return { pin, ...choice, taken };
  }

  private isChosen({ entry: { repo } }: Site): boolean {
    return isChosenRepo(repo.url, this.options);
  }
}
