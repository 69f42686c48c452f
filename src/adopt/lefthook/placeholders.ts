// lefthook pastes file names and git's arguments into a command's text. Here they become shell parameters, so that
// no name is ever read as code.
import type { HookType } from '../../config/names.ts';
import { Untranslatable } from './context.ts';

const FILE_LISTS = ['{staged_files}', '{push_files}', '{all_files}', '{files}'] as const;
export type FileList = (typeof FILE_LISTS)[number];

/** Where a hook of ours finds each of git's arguments. `?` marks one that git may leave out. */
const GIT_ARGUMENTS: Partial<Record<HookType, string[]>> = {
  'commit-msg': ['1'],
  'prepare-commit-msg': ['1', 'COMMIT_MSG_SOURCE?', 'COMMIT_OBJECT_NAME?'],
  'post-checkout': ['FROM_REF', 'TO_REF', 'CHECKOUT_TYPE'],
  'post-merge': ['IS_SQUASH_MERGE'],
  'post-rewrite': ['REWRITE_COMMAND'],
  'pre-push': ['REMOTE_NAME', 'REMOTE_URL'],
  'pre-rebase': ['PRE_REBASE_UPSTREAM', 'PRE_REBASE_BRANCH?'],
};

const PLACEHOLDER = String.raw`\{(?:(?:staged_|push_|all_)?files|\d)\}`;
const TOKEN = new RegExp(String.raw`(["']?)(${PLACEHOLDER})\1|\$\(|[\s\S]`, 'y');
/** After these, `"$@"` may no longer be the files, or may be read as code. */
const HIDES_ARGUMENTS = /<<|\b(shift|eval)\b|\bset\s+--\s+\S|\w\s*\(\)\s*[{(]|\bfunction\s+\w+\s*\{/;

export function fileListsIn(command: string): FileList[] {
  return FILE_LISTS.filter((list) => command.includes(list));
}

/** The script takes the files, or the message file, as its arguments. */
export function withParameters(command: string, stage: HookType): string {
  const open: string[] = [];
  let script = '';
  for (let at = 0; at < command.length; ) {
    const within = open.at(-1);
    const isQuoted = within === '"' || within === "'";
    TOKEN.lastIndex = at;
    let [token = '', quote, placeholder] = TOKEN.exec(command) ?? [];
    if (quote && isQuoted) [token, placeholder] = [quote, undefined];

    if (placeholder) {
      const isFileList = fileListsIn(placeholder).length > 0;
      if (isFileList && (isQuoted || HIDES_ARGUMENTS.test(script)))
        throw new Untranslatable(`where \`${placeholder}\` stands, file names cannot be passed as arguments`);
      script += isFileList ? '"$@"' : (gitArguments(placeholder, stage, isQuoted ? within : '') ?? token);
    } else {
      if (token === '\\' && within !== "'") token = command.slice(at, at + 2);
      else if (token === '#' && !isQuoted && /(^|[\s;])$/.test(script)) token = command.slice(at).split('\n')[0] ?? '';
      else track(open, token);
      script += token;
    }
    at += token.length;
  }
  return script;
}

/** Keeps the stack of open quotes and subshells. */
function track(open: string[], token: string): void {
  const within = open.at(-1);
  const openers = within === "'" ? [] : within === '"' ? ['$(', '`'] : ['$(', '`', '(', '"', "'"];
  if (token === within) open.pop();
  else if (openers.includes(token)) open.push(token.endsWith('(') ? ')' : token);
}

/** Undefined for an argument that git never gives, since lefthook leaves that placeholder alone. */
function gitArguments(placeholder: string, stage: HookType, quote: string): string | undefined {
  const place = Number(placeholder[1]);
  const all = GIT_ARGUMENTS[stage] ?? [];
  if (place > all.length) return undefined;
  const parameters = (place === 0 ? all : all.slice(place - 1, place)).map((name) => {
    const variable = name === '1' ? name : `PRE_COMMIT_${name.replace('?', '')}`;
    if (quote) return `\${${variable}}`;
    // These hold no spaces, and without quotes a missing one is no argument.
    return place === 0 && name.endsWith('?') ? `$${variable}` : `"$${variable}"`;
  });
  return quote === "'" ? `'"${parameters.join(' ')}"'` : parameters.join(' ');
}
