// What git will make of the file that it gives a commit-msg hook.
import { readFileSync } from 'node:fs';
import { decodeBytes, fsPath } from '../support/bytes.ts';
import { PrekError, reasonOf } from '../support/errors.ts';
import type { Repository } from './repository.ts';

const SCISSORS = ' ------------------------ >8 ------------------------';
/** With `core.commentChar=auto`, git picks one of these for each message. */
const AUTO_COMMENTS = [...'#;@!$%^&|:'];

export interface Message {
  lines: string[];
  /** What a comment line starts with. */
  comment: string;
}

/** Cut at the scissors line, and without its comments if git will drop them. */
export async function readMessage(repo: Repository, file: string): Promise<Message> {
  const all = linesOf(readText(file));
  const [configured, choice, cleanup] = await Promise.all([
    commentString(repo),
    setting(repo, 'core.comment(char|string)'),
    setting(repo, 'commit.cleanup'),
  ]);
  const comment = (choice?.toLowerCase() === 'auto' && chosenComment(all)) || configured;
  const cut = all.indexOf(comment + SCISSORS);
  const lines = cut < 0 ? all : all.slice(0, cut);
  // Git tells a hook in this way that no editor was opened. `git commit -m '#12 Fix'` then keeps its subject.
  const wasEdited = repo.env.GIT_EDITOR !== ':';
  const dropsComments = cleanup === 'strip' || ((cleanup ?? 'default') === 'default' && wasEdited);
  return { lines: dropsComments ? lines.filter((line) => !line.startsWith(comment)) : lines, comment };
}

export function linesOf(message: string): string[] {
  return message.split(/\r?\n/);
}

/** Git is asked to write a comment, because the settings that count depend on its version. */
export async function commentString(repo: Repository): Promise<string> {
  return decodeBytes(await repo.git(['stripspace', '--comment-lines'], { input: 'x\n' })).replace(/ x\n$/, '');
}

/** Git's own comments come last, but for a diff below the scissors. */
function chosenComment(lines: string[]): string | undefined {
  const sample = lines.find((line) => line.slice(1) === SCISSORS) ?? lines.findLast(Boolean);
  return AUTO_COMMENTS.find((char) => sample?.startsWith(char));
}

/** The last value of any key that matches. */
async function setting(repo: Repository, keys: string): Promise<string | undefined> {
  const { stdout } = await repo.tryGit(['config', '--get-regexp', `^${keys}$`]);
  return / (.*)\n$/.exec(stdout.toString())?.[1];
}

function readText(file: string): string {
  try {
    return decodeBytes(readFileSync(fsPath(file)));
  } catch (error) {
    throw new PrekError(`cannot read the commit message in \`${file}\`: ${reasonOf(error)}`);
  }
}
