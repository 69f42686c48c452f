// What `prek init` writes at the top of a repository that has no config.
import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../config/document.ts';
import { DEFAULT_NAMES, type Format } from '../config/sample.ts';
import type { Repository } from '../git/repository.ts';
import { importRunners, mayTakeOver } from './adopt.ts';
import { type Draft, draftText, oneLine } from './draft.ts';
import { draftsOf, remarksOn } from './drafts-of-import.ts';
import { TooMuchToImport } from './limits.ts';
import { proposeDraft } from './proposal/propose.ts';

export interface NewConfig {
  path: string;
  text: string;
  /** What is in it, in a few words. */
  summary?: string;
  /** Selectors for its hooks that may format such a config. */
  formatters?: string[];
}

export interface Start {
  configs: NewConfig[];
  /** Undefined if there was nothing to import. */
  imported?: {
    runners: string[];
    /** The files that the hooks came from, and do not need. */
    sources: string[];
    remarks: string[];
    /** The new configs check all that those runners did. */
    isComplete: boolean;
    takesOver: boolean;
  };
}

const FORMATTERS: Record<Format, string[]> = {
  toml: ['eslint', 'oxfmt', 'taplo'],
  yaml: ['eslint', 'oxfmt', 'prettier'],
};

function idsIn({ repos }: Draft): string[] {
  return [...new Set(repos.flatMap(({ hooks }) => hooks.map(({ id }) => id)))];
}

export async function planStart(repo: Repository, format: Format): Promise<Start> {
  const configOf = (draft: Draft): NewConfig => ({
    path: join(repo.root, draft.project, DEFAULT_NAMES[format]),
    text: draftText(draft, format),
    summary: oneLine(idsIn(draft).join(', ')),
    formatters: idsIn(draft).flatMap((id) => (FORMATTERS[format].includes(id) ? `./${draft.project}:${id}` : [])),
  });
  const adoption = await importRunners(repo);
  if (!adoption) return { configs: [configOf(await proposeDraft(repo, format))] };
  const { runners, hooks, untranslated } = adoption;
  const drafts = hooks.length + untranslated.length > 0 ? draftsOf(adoption) : [await proposeDraft(repo, format)];
  const configs = drafts.map(configOf);
  if (configs.some(({ text }) => Buffer.byteLength(text) > MAX_FILE_BYTES))
    throw new TooMuchToImport(runners.join('` with `'), `the new config would be over ${MAX_FILE_BYTES / 2 ** 20} MiB`);
  const isNeeded = (source: string): boolean => hooks.some(({ settings }) => settings.entry.includes(source));
  return {
    configs,
    imported: {
      runners,
      sources: [...new Set(hooks.flatMap(({ source, isAdded }) => (isAdded ? [] : source)))]
        .filter((source) => !isNeeded(source))
        .map(oneLine),
      remarks: remarksOn(adoption),
      isComplete: untranslated.every(({ isHarmless }) => isHarmless),
      takesOver: await mayTakeOver(repo, adoption),
    },
  };
}
