// A config that is yet to be written, and its text in each format.
import { Document, visit } from 'yaml';
import { pairText } from '../config/edit/to-toml.ts';
import type { Format } from '../config/sample.ts';
import type { Config, HookConfig } from '../config/schema.ts';

const MAX_LINE_LENGTH = 120;

export interface Draft {
  /** From the top of the work tree; `.` for the root. */
  project: string;
  /** The lines of the comment that opens the file. */
  header: string[];
  settings: Omit<Config, 'repos'>;
  repos: DraftRepo[];
  /** Its TOML has no indented line, so that the repository's formatter accepts it whether that wants tabs or spaces. */
  isFlat?: true;
}

export interface DraftRepo {
  comment: string;
  repo: string;
  rev?: string;
  hooks: HookConfig[];
}

export function draftText(draft: Draft, format: Format): string {
  const settings = draft.repos.length > 0 ? draft.settings : { ...draft.settings, repos: [] };
  const body = format === 'toml' ? tomlBlocks(settings, draft) : yamlBlocks(settings, draft.repos);
  const blocks = [draft.header.map(comment), ...body].filter((lines) => lines.length > 0);
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** Someone else's text, made safe for a comment or a terminal. */
export function oneLine(text: string): string {
  return text.replace(/(?:(?<!\s)\s*)?[\p{Cc}\u2028\u2029\ufeff\ufffe\uffff]\s*/gu, ' ').trimEnd();
}

function comment(text: string): string {
  return oneLine(`# ${text}`);
}

function tomlBlocks(settings: object, { repos, isFlat }: Draft): string[][] {
  const pairs = (table: object): string[] =>
    Object.entries(table)
      .filter(([, value]) => value !== undefined)
      .map(pairText);
  const blocks = repos.flatMap(({ comment: text, hooks, ...repo }) => {
    const head = [comment(text), '[[repos]]', ...pairs(repo)];
    const lines = hooks.map((hook) => `  { ${pairs(hook).join(', ')} },`);
    const isLong = (line: string): boolean => line.length > MAX_LINE_LENGTH || line.includes('\n');
    if (isFlat || repo.repo === 'local' || (repo.repo === 'tools' && lines.some(isLong)))
      return [head, ...hooks.map((hook) => ['[[repos.hooks]]', ...pairs(hook)])];
    return [[...head, 'hooks = [', ...lines, ']']];
  });
  return [pairs(settings), ...blocks];
}

function yamlBlocks(settings: object, repos: DraftRepo[]): string[][] {
  const blocks = repos.map(({ comment: text, ...repo }, i) => [
    ...(i === 0 ? ['repos:'] : []),
    ...[comment(text), ...yamlLines([repo])].map((line) => line && `  ${line}`),
  ]);
  return [Object.keys(settings).length > 0 ? yamlLines(settings) : [], ...blocks];
}

function yamlLines(value: object): string[] {
  // Configs are read as YAML 1.1, in which a bare `no` is not text.
  const document = new Document(value, { version: '1.1', aliasDuplicateObjects: false });
  visit(document, {
    Scalar(key, scalar) {
      // Parsers differ on bare text in brackets, and a bare no-break space at an edge is taken for a slip.
      const needsQuotes = typeof key === 'number' ? /[^\w./=-]/ : /^[^\S\n]|[^\S\n]$/;
      if (typeof scalar.value === 'string' && needsQuotes.test(scalar.value)) scalar.type = 'QUOTE_DOUBLE';
    },
    Seq(key, list) {
      list.flow = key !== null && list.toJSON().every((item) => typeof item === 'string');
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, directives: false }).slice(0, -1).split('\n');
}
