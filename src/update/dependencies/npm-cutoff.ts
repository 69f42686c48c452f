// Which releases npm would refuse for their age when it installs a hook.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import compare from 'semver/functions/compare.js';
import prerelease from 'semver/functions/prerelease.js';
import type { Hook } from '../../config/hook.ts';
import { type ToolResult, tryTool } from '../../process/tool.ts';
import { DAY_MS } from '../../support/clock.ts';
import { PrekError } from '../../support/errors.ts';
import { Scratch } from '../../support/scratch.ts';
import { type Cutoff, isPast } from './cutoff.ts';
import type { Ask, Pin, Release } from './ecosystem.ts';
import { npmOptions } from './npm-options.ts';

const DRY_RUN = ['install', '--dry-run', '--ignore-scripts', '--no-audit', '--no-fund'];

export async function withNpmCutoff(releases: Release[], pin: Pin, hook: Hook, ask: Ask): Promise<Release[]> {
  const newer = releases.filter(({ version }) => compare(version, pin.version) > 0 && !prerelease(version));
  if (newer.length === 0) return releases;
  const { ok, stdout: listing, output } = await asInstall(['config', 'list', '--no-json', '--no-long'], hook, ask);
  if (!ok) throw new PrekError(output, { hint: "Check npm's settings." });
  const cutoff = cutoffIn(listing);
  if (!cutoff) return releases;

  // npm takes a release that has no date.
  const young = newer.filter(({ date }) => date !== undefined && isPast(date, cutoff));
  const refused = /^min-release-age-exclude = /m.test(listing) ? await refusedAmong(young, pin, hook, ask) : young;
  return releases.map((release) => (refused.includes(release) ? { ...release, cutoff } : release));
}

/**
 * The listing has a section for each source of settings, the strongest last. The strongest that has either setting
 * counts, and within it `before` does.
 */
export function cutoffIn(listing: string): Cutoff | undefined {
  for (const section of listing.split(/^; "\w+" config from .*/m).reverse()) {
    const value = (name: string): string | undefined =>
      new RegExp(`^${name} = "?([^"\\r\\n]*)`, 'm').exec(section)?.[1];
    const [before, days] = [value('before'), Number(value('min-release-age'))];
    if (before !== undefined)
      return Date.parse(before) ? { setting: "npm's `before`", before: Date.parse(before) } : undefined;
    if (days >= 0) return days > 0 ? { setting: "npm's `min-release-age`", age: days * DAY_MS } : undefined;
  }
  return undefined;
}

/** Some packages are exempt, but their dependencies need not be. So npm tries the releases, down to one that it takes. */
async function refusedAmong(young: Release[], { name }: Pin, hook: Hook, ask: Ask): Promise<Release[]> {
  const newestFirst = young.toSorted((a, b) => compare(b.version, a.version));
  for (const [i, { version }] of newestFirst.entries()) {
    const { ok, output } = await asInstall([...DRY_RUN, `${name}@${version}`], hook, ask);
    if (ok) return newestFirst.slice(0, i);
    const isAboutDependency = /\bETARGET\b/.test(output) && !output.includes(` ${name}@${version} `);
    if (!isAboutDependency) break;
  }
  return young;
}

/** As a hook is installed: globally and into a folder of its own, so with no project's `.npmrc`. */
function asInstall(args: string[], { additionalDependencies, env }: Hook, ask: Ask): Promise<ToolResult> {
  const argv = ['npm', ...args, '--global', '--no-update-notifier', ...npmOptions(additionalDependencies)];
  return ask([argv, env], async (signal) => {
    const scratch = new Scratch();
    try {
      const prefix = scratch.path('npm');
      mkdirSync(join(prefix, 'lib'), { recursive: true });
      return await tryTool([...argv, '--prefix', prefix], { cwd: prefix, env, signal });
    } finally {
      scratch.remove();
    }
  });
}
