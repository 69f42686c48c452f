// The row runs `biome check`, which lints, formats and sorts imports. A repository may ask for only some of that.
import { textsAt } from '../../ecosystems/manifest.ts';
import { foldersAbove } from '../../support/paths.ts';
import type { Call } from './calls.ts';
import type { Survey } from './survey.ts';

export function asBiomeChecks(calls: Call[], survey: Survey): Call[] {
  return calls.flatMap((call) => {
    const verbs = calls.filter(({ folder }) => folder === call.folder).map(({ words }) => words[1]);
    const isWhole = (verb: string | undefined): boolean => verb === 'check' || verb === 'ci';
    if (verbs.some(isWhole)) return isWhole(call.words[1]) ? call : [];
    const unused = [
      ...(verbs.includes('lint') ? [] : ['linter']),
      ...(verbs.includes('format') ? [] : ['formatter']),
      isVersion1(call.folder ?? '', survey) ? 'organize-imports' : 'assist',
    ];
    return { ...call, flags: [...unused.map((part) => `--${part}-enabled=false`), ...call.flags] };
  });
}

function isVersion1(folder: string, survey: Survey): boolean {
  const [range = ''] = [folder, ...foldersAbove(folder)].flatMap((above) =>
    textsAt(survey.data(`${above}package.json`), '*', '@biomejs/biome'),
  );
  return /^[~^]?1\b/.test(range);
}
