import { textOf, valueAt } from '../../config/document.ts';
import { ConfigEditor } from '../../config/edit/editor.ts';
import { loadGlobalConfig } from '../../config/load.ts';
import { errorAt } from '../../config/source.ts';
import { Store } from '../../store/store.ts';
import { settleAll } from '../../support/async.ts';
import { groupBy } from '../../support/collections.ts';
import { PrekError } from '../../support/errors.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { UpdateOptions } from '../update.ts';
import { type Decision, Judge } from './judge.ts';
import { pathOf, type Site, sitesIn } from './sites.ts';

/** What became of one pin, which the hooks of all its `sites` share. */
export interface PinOutcome {
  sites: [Site, ...Site[]];
  decision?: Decision | undefined;
  error?: PrekError;
}

/** Judges each pin once, however many hooks share it, and rewrites each file once. */
export async function updateDependencies(projects: Project[], options: UpdateOptions): Promise<PinOutcome[]> {
  // Updating the revisions has already warned of whatever is odd in it.
  const judge = new Judge(new Store(options), options, await loadGlobalConfig(() => {}));
  const outcomeOf = async (sites: PinOutcome['sites']): Promise<PinOutcome> => {
    try {
      return { sites, decision: await judge.decide(sites) };
    } catch (error) {
      if (!(error instanceof PrekError)) throw error;
      if (error.location) return { sites, error };
      const [{ origin, index, item }] = sites;
      return { sites, error: await errorAt(origin, index, `cannot update \`${item}\`: ${error.message}`, error.hint) };
    }
  };

  const files = [...groupBy(sitesIn(projects), ({ realFile }) => realFile).values()].map(async (sites) => {
    const editor = await ConfigEditor.open(sites[0]?.origin.file ?? '');
    const outcomes = await settleAll((await byPlace(editor, sites)).map(outcomeOf));
    const judged = outcomes.filter(({ decision, error }) => decision || error);
    return rewrite(editor, judged, options.dryRun);
  });
  return (await settleAll(files)).flat();
}

/** Through a base or a YAML anchor, one piece of text serves several hooks. */
async function byPlace(editor: ConfigEditor, sites: Site[]): Promise<PinOutcome['sites'][]> {
  const spans = await Promise.all(sites.map((site) => editor.source.document.spanOf(pathOf(site))));
  const places = new Map(sites.map((site, i) => [site, spans[i]?.start]));
  const groups = [...groupBy(sites, (site) => places.get(site) ?? site).values()] as PinOutcome['sites'][];
  return groups.sort(([a], [b]) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
}

async function rewrite(editor: ConfigEditor, outcomes: PinOutcome[], dryRun: boolean): Promise<PinOutcome[]> {
  const moves = outcomes.flatMap(({ sites: [site], decision }) =>
    decision && decision.to !== decision.pin.version ? { site, ...decision } : [],
  );
  if (moves.length === 0) return outcomes;
  try {
    for (const { site, pin, to } of moves) await editor.replacePart(pathOf(site), pin.offset, pin.version, to);
    const isMoved = (config: unknown, { site, pin, to }: (typeof moves)[number]): boolean =>
      textOf(valueAt(config, pathOf(site))) ===
      site.item.slice(0, pin.offset) + to + site.item.slice(pin.offset + pin.version.length);
    await editor.save(({ value }) => moves.every((move) => isMoved(value, move)), dryRun);
    return outcomes;
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    return outcomes.map(({ sites, error: own }) => ({ sites, error: own ?? error }));
  }
}
