// Asks npm itself, so that its registries, scopes, credentials and proxies all apply.
import { join } from 'node:path';
import compare from 'semver/functions/compare.js';
import prerelease from 'semver/functions/prerelease.js';
import satisfies from 'semver/functions/satisfies.js';
import valid from 'semver/functions/valid.js';
import validRange from 'semver/ranges/valid.js';
import { foldersUpFrom } from '../../languages/kit/installed.ts';
import { tryTool } from '../../process/tool.ts';
import { isFile } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { withBunCutoff } from './bun-cutoff.ts';
import { dateIn } from './choose.ts';
import type { Ask, Dependent, Ecosystem, Pin, Release } from './ecosystem.ts';
import { withNpmCutoff } from './npm-cutoff.ts';
import { npmOptions } from './npm-options.ts';

const NAME = String.raw`(?:@\w[\w.-]*/[\w.-]+|\w[\w.-]*)`;
const PIN = new RegExp(String.raw`^((?:${NAME}@npm:)?(${NAME})@=?v?)(\d[\w.+-]*)$`);
const TARBALL = /\.(?:tgz|tar|tar\.gz)$/i;
/**
 * `--force` gets past a project's `devEngines`, which may allow only pnpm, and changes nothing else about a look-up.
 * `--global` would too, but it drops the project's `.npmrc`.
 */
const VIEW_FLAGS = ['--json', '--no-update-notifier', '--force'];

interface Manifest {
  version: string;
  deprecated?: unknown;
  engines?: Record<string, unknown>;
  time?: Record<string, unknown>;
  'dist-tags'?: { latest?: string };
}

export function npmPinIn(item: string): Pin | undefined {
  const [, before = '', name = '', version = ''] = PIN.exec(item) ?? [];
  return valid(version) && !TARBALL.test(version) ? { name, version, offset: before.length } : undefined;
}

export function npmEcosystem(ask: Ask): Ecosystem {
  return {
    pinIn: npmPinIn,
    compare,
    isPreRelease: (version) => prerelease(version) !== null,

    async releasesOf(pin, dependent) {
      const { name, version } = pin;
      const manifests = await view(`${name}@>=${version}`, ['deprecated', 'engines'], dependent, ask);
      const other = manifests.find((manifest) => compare(manifest.version, version) > 0);
      // Asked apart, because npm would repeat every date for each version in the range.
      const [whole] = other ? await view(`${name}@${other.version}`, ['time', 'dist-tags'], dependent, ask) : [];
      // What lies above `latest` is not yet meant for everyone.
      const latest = valid(whole?.['dist-tags']?.latest);
      const releases = manifests
        .filter((manifest) => !latest || compare(manifest.version, latest) <= 0 || manifest.version === version)
        .map(
          (manifest): Release => ({
            version: manifest.version,
            date: dateIn(whole?.time?.[manifest.version]),
            withdrawn: manifest.deprecated ? 'deprecated' : undefined,
            unmetNeed: unmetEngine(manifest, dependent),
          }),
        );
      const { hook } = dependent;
      return hook.language === 'bun' ? withBunCutoff(releases, pin, hook) : withNpmCutoff(releases, pin, hook, ask);
    },
  };
}

function unmetEngine({ engines }: Manifest, { hook: { language }, runtime }: Dependent): Release['unmetNeed'] {
  const range = engines?.[language];
  if (!runtime || typeof range !== 'string' || !validRange(range) || satisfies(runtime, range)) return undefined;
  return `${language === 'bun' ? 'Bun' : 'Node.js'} ${range}`;
}

function view(spec: string, fields: string[], { hook, project }: Dependent, ask: Ask): Promise<Manifest[]> {
  const folders = foldersUpFrom(project);
  const cwd = folders.find((folder) => isFile(join(folder, '.npmrc'))) ?? folders.at(-1);
  const options = npmOptions(hook.additionalDependencies);
  // With only one field to show, npm would leave out its name.
  const argv = ['npm', 'view', ...VIEW_FLAGS, ...options, spec, 'name', 'version', ...fields];
  return ask([argv, cwd, hook.env], async (signal) => {
    const { ok, stdout, output } = await tryTool(argv, { cwd, env: hook.env, signal });
    const answer = jsonIn(stdout) as { error?: { summary?: string } } | undefined;
    if (!ok) {
      throw new PrekError(answer?.error?.summary || output, {
        hint: "Check the name and the version, and npm's registry and login.",
      });
    }
    const manifests = ([answer].flat() as (Manifest | undefined)[]).filter((one) => valid(one?.version));
    if (manifests.length === 0) throw new PrekError('npm lists no such version, and no newer one');
    return manifests as Manifest[];
  });
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
