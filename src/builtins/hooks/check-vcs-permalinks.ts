import { defineBuiltin } from '../builtin.ts';
import { checkedRegex } from '../kit/flags.ts';
import { quoted, reportLines } from '../kit/lines.ts';

// A link to lines of a file, through anything but a commit id. The bound keeps the search linear.
const MOVING_LINK = String.raw`(?:/[^/ ]+){2}/blob/(?![0-9a-fA-F]{4,64}/)[^/. ]+/[^# ]{1,4096}#L\d`;

export const checkVcsPermalinks = defineBuiltin({
  id: 'check-vcs-permalinks',
  name: 'check vcs permalinks',
  description: 'Fails on a GitHub link to a line of a branch, which drifts as the branch moves.',
  defaults: { types: ['text'] },
  flags: {
    'additional-github-domain': { value: 'DOMAIN', help: 'Another host with links like those of GitHub (repeatable)' },
  },

  configure: ({ all }) =>
    checkedRegex(`https://(?:${['github.com', ...all('additional-github-domain')].join('|')})${MOVING_LINK}`, {
      bytes: true,
    }),

  inspector: (link) => (path, content) => {
    if (!content.someWindow('#L'.length, (text) => text.includes('#L'))) return undefined;
    const describe = (line: string): string | undefined => (link.test(line) ? quoted(line) : undefined);
    return reportLines(path, content, describe, 'Non-permanent github link detected: ');
  },
});
