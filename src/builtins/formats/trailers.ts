// `git interpret-trailers` cannot stand in: it sees none in a paragraph that is mostly prose, and the user's settings
// rename keys. A denied trailer would get past.
import type { Message } from '../../git/message.ts';
import { isBlank } from '../kit/lines.ts';

export interface Trailer {
  key: string;
  /** On one line. */
  value: string;
}

export const TRAILER_KEY = /^[A-Za-z\d-]+/;

/** The `Key: value` lines of the last paragraph, unless that is the subject's. As in git, comments are passed over. */
export function trailersOf({ lines, comment }: Message): Trailer[] {
  const subject = lines.findIndex((line) => !isBlank(line));
  const body = lines.slice(subject + 1).filter((line) => !line.startsWith(comment));
  const text = body.slice(0, body.findLastIndex((line) => !isBlank(line)) + 1);
  const gap = text.findLastIndex(isBlank);
  if (gap < 0) return [];
  const unfolded = text
    .slice(gap + 1)
    .join('\n')
    .split(/\n(?![ \t])/);
  return unfolded.flatMap((entry) => {
    const key = TRAILER_KEY.exec(entry)?.[0];
    const value = key && /^[ \t]*:(.*)/s.exec(entry.slice(key.length))?.[1];
    if (!key || value === undefined) return [];
    return {
      key,
      value: value
        .split('\n')
        .map((line) => line.trimStart())
        .join(' ')
        .trim(),
    };
  });
}
