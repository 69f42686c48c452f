import { realpathSync } from 'node:fs';
import { type KeyPath, textOf, valueAt } from '../config/document.ts';
import { ConfigEditor } from '../config/edit/editor.ts';
import { loadGlobalConfig } from '../config/load.ts';
import { errorAt } from '../config/source.ts';
import { locateRepo, type RepoRequest } from '../store/hook-repos.ts';
import type { StoreOptions } from '../store/store.ts';
import { Semaphore, settleAll } from '../support/async.ts';
import { groupBy } from '../support/collections.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { redact } from '../support/redact.ts';
import { Scratch } from '../support/scratch.ts';
import type { Project } from '../workspace/workspace.ts';
import { type Decision, decide, type Revision } from './decide.ts';
import { frozenTagIn, withFrozenTag } from './frozen.ts';
import { History } from './history.ts';
import type { Taken } from './root-cooldown.ts';
import { settingsFor, type UpdateFlags } from './settings.ts';
import { chooseTargets, type Target } from './targets.ts';
import { warnOfUnknownRepos } from './unknown-repos.ts';

export interface UpdateOptions extends UpdateFlags, StoreOptions {
  jobs: number;
  dryRun: boolean;
}

/** What became of one `rev`. */
export interface Outcome extends Partial<Decision> {
  repo: RepoRequest;
  from: Revision;
  taken?: Taken | undefined;
  error?: PrekError;
}

/** Fetches each repository once, judges it for each config, and rewrites each file once. */
export async function updateRevisions(projects: Project[], options: UpdateOptions, warn: Warn): Promise<Outcome[]> {
  const global = await loadGlobalConfig(warn);
  await warnOfUnknownRepos(projects, options, warn);
  const targets = chooseTargets(projects, options);
  const [scratch, slots, now] = [new Scratch(), new Semaphore(options.jobs), Date.now()];
  const histories = new Map<string, Promise<History>>();
  const historyOf = (repo: RepoRequest): Promise<History> => {
    const url = locateRepo(repo);
    const fetching =
      histories.get(url) ??
      slots.run(() => {
        const activity = options.onActivity?.(`fetching ${redact(repo.url)}`);
        return History.fetch(url, scratch, options.signal).finally(() => activity?.end());
      });
    histories.set(url, fetching);
    return fetching;
  };

  const judge = async (editor: ConfigEditor, { repo, project, needs }: Target): Promise<Outcome> => {
    const from = { rev: repo.rev, frozen: frozenTagIn((await editor.commentAfter(revPath(repo))).text) };
    try {
      const settings = settingsFor(repo.url, options, project.config, global);
      const decision = await decide(await historyOf(repo), from, needs, settings, now);
      const { release } = decision;
      const taken = release && { name: `\`${release.name}\` of \`${redact(repo.url)}\``, date: release.date, project };
      return { repo, from, ...decision, taken };
    } catch (error) {
      if (!(error instanceof PrekError)) throw error;
      return {
        repo,
        from,
        error: await errorAt(repo.origin, 'rev', `cannot update \`${repo.url}\`: ${error.message}`, error.hint),
      };
    }
  };

  try {
    const files = [...groupBy(targets, ({ repo }) => realpathSync(repo.origin.file)).values()].map(async (inFile) => {
      const editor = await ConfigEditor.open(inFile[0]?.repo.origin.file ?? '');
      const outcomes = await settleAll(inFile.map((target) => judge(editor, target)));
      return rewrite(editor, outcomes, options.dryRun);
    });
    return (await settleAll(files)).flat();
  } finally {
    scratch.remove();
  }
}

async function rewrite(editor: ConfigEditor, outcomes: Outcome[], dryRun: boolean): Promise<Outcome[]> {
  const comments = await Promise.all(outcomes.map(({ repo }) => editor.commentAfter(revPath(repo))));
  for (const [i, { repo, to }] of outcomes.entries()) {
    if (!to) continue;
    await editor.setText(revPath(repo), to.rev);
    // A comment could not say which of two revisions on one line it means.
    const ownsLine = outcomes.every(
      (other, j) => comments[j]?.start !== comments[i]?.start || other.to?.rev === to.rev,
    );
    if (ownsLine) await editor.setCommentAfter(revPath(repo), withFrozenTag(comments[i]?.text ?? '', to.frozen));
  }
  if (!editor.isChanged) return outcomes;

  const before = editor.source.document.value;
  const places = placesOfPins(before);
  const revsOf = (value: unknown): (string | undefined)[] =>
    places.map((path) => textOf(valueAt(value, [...path, 'rev'])));
  const expected = revsOf(before).map(
    (rev, i) => outcomes.find(({ repo }) => repo.origin.path.join() === places[i]?.join())?.to?.rev ?? rev,
  );
  try {
    await editor.save(({ value }) => JSON.stringify(revsOf(value)) === JSON.stringify(expected), dryRun);
    return outcomes;
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    return outcomes.map(({ repo, from, error: own }) => ({ repo, from, error: own ?? error }));
  }
}

function placesOfPins(document: unknown): KeyPath[] {
  return ['repos', 'extends', 'x-extends'].flatMap((key) => {
    const value = valueAt(document, [key]);
    return Array.isArray(value) ? value.map((_, index): KeyPath => [key, index]) : [[key]];
  });
}

function revPath({ origin }: RepoRequest): (string | number)[] {
  return [...origin.path, 'rev'];
}
