import { realpathSync } from 'node:fs';
import { textOf, valueAt } from '../config/document.ts';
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
import { didYouMean } from '../support/suggest.ts';
import { configuredRepos } from '../workspace/hooks.ts';
import type { Project } from '../workspace/workspace.ts';
import { type Decision, decide, type Revision } from './decide.ts';
import { frozenTagIn, withFrozenTag } from './frozen.ts';
import { settingsFor, type UpdateFlags } from './settings.ts';
import { Survey } from './survey.ts';

export interface UpdateOptions extends UpdateFlags, StoreOptions {
  onlyRepos: string[];
  exceptRepos: string[];
  jobs: number;
  dryRun: boolean;
}

/** What became of one `rev`. */
export interface Outcome extends Partial<Decision> {
  repo: RepoRequest;
  from: Revision;
  error?: PrekError;
}

interface Target {
  repo: RepoRequest;
  project: Project;
  hookIds: string[];
}

/** Fetches each repository once, judges it for each config, and rewrites each file once. */
export async function updateRevisions(projects: Project[], options: UpdateOptions, warn: Warn): Promise<Outcome[]> {
  const global = await loadGlobalConfig(warn);
  const targets = await chooseTargets(projects, options, warn);
  const [scratch, slots, now] = [new Scratch(), new Semaphore(options.jobs), Date.now()];
  const surveys = new Map<string, Promise<Survey>>();
  const surveyOf = (repo: RepoRequest): Promise<Survey> => {
    const url = locateRepo(repo);
    const fetching =
      surveys.get(url) ??
      slots.run(() => {
        const activity = options.onActivity?.(`fetching ${redact(repo.url)}`);
        return Survey.fetch(url, scratch, options.signal).finally(() => activity?.end());
      });
    surveys.set(url, fetching);
    return fetching;
  };

  const judge = async (editor: ConfigEditor, { repo, project, hookIds }: Target): Promise<Outcome> => {
    const from = { rev: repo.rev, frozen: frozenTagIn((await editor.commentAfter(revPath(repo))).text) };
    try {
      const settings = settingsFor(repo.url, options, project.config, global);
      return { repo, from, ...(await decide(await surveyOf(repo), from, hookIds, settings, now)) };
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

/** Projects that share a file share its `rev`, which must then suit all their hooks. The shallowest one's settings apply. */
async function chooseTargets(
  projects: Project[],
  { onlyRepos, exceptRepos }: UpdateOptions,
  warn: Warn,
): Promise<Target[]> {
  const all = projects.flatMap((project) =>
    configuredRepos(project).flatMap(({ repo, hooks }) =>
      repo.rev ? { repo, project, hookIds: hooks.map(({ id }) => id) } : [],
    ),
  );
  const urls = all.map(({ repo }) => repo.url);
  for (const url of [...onlyRepos, ...exceptRepos].filter((named) => !urls.includes(named))) {
    warn({ message: `no config has the repository \`${url}\``, hint: await didYouMean(url, urls) });
  }
  const chosen = all.filter(
    ({ repo: { url } }) => (onlyRepos.length === 0 || onlyRepos.includes(url)) && !exceptRepos.includes(url),
  );
  const shared = groupBy(chosen, ({ repo: { origin } }) => JSON.stringify([realpathSync(origin.file), origin.path]));
  return [...shared.values()].map((same) => ({
    ...(same.at(-1) as Target),
    hookIds: same.flatMap(({ hookIds }) => hookIds),
  }));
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

  const revsOf = (value: unknown): (string | undefined)[] =>
    [valueAt(value, ['repos'])].flat().map((repo) => textOf(valueAt(repo, ['rev'])));
  const expected = revsOf(editor.source.document.value).map(
    (rev, index) => outcomes.find(({ repo }) => repo.origin.path[1] === index)?.to?.rev ?? rev,
  );
  try {
    await editor.save(({ value }) => JSON.stringify(revsOf(value)) === JSON.stringify(expected), dryRun);
    return outcomes;
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    return outcomes.map(({ repo, from, error: own }) => ({ repo, from, error: own ?? error }));
  }
}

function revPath({ origin }: RepoRequest): (string | number)[] {
  return [...origin.path, 'rev'];
}
