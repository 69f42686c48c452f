import { statSync } from 'node:fs';
import type { VersionRequest } from '../../config/hook.ts';
import { isAnyVersion } from '../../config/hook.ts';
import { tryTool } from '../../process/tool.ts';
import type { Store } from '../../store/store.ts';
import { PrekError } from '../../support/errors.ts';
import { type Download, downloadToolchain, managedToolchains, mirrorVariable, type Toolchain } from './managed.ts';
import { programsOnPath } from './programs.ts';
import type { Request, RequestGrammar } from './request.ts';

export interface ToolchainSpec extends RequestGrammar {
  /** For messages. */
  name: string;
  /** Names to look for on PATH, in order of preference. */
  programs: (string | RegExp)[];
  /** Programs that version managers keep off PATH. */
  elsewhere?(): string[];
  /** Arguments that make it print its version first. */
  versionArgs?: string[];
  /** Keeps it from fetching anything while it is asked. */
  versionEnv?: NodeJS.ProcessEnv;
  /** For a program that has more to tell than one version. */
  describe?(program: string, output: string): Toolchain[];
  download?: Download;
}

export interface ToolchainWish {
  request: Request;
  preference: VersionRequest['preference'];
  mayDownload: boolean;
}

export function serves(toolchain: Toolchain, { request, preference }: ToolchainWish): boolean {
  if (preference === (toolchain.managed ? 'only-system' : 'only-managed')) return false;
  return (
    request.allows(toolchain.version) &&
    (!request.label || Boolean(toolchain.labels?.includes(request.label.toLowerCase())))
  );
}

/** The toolchains that serve, best first. One is downloaded if there is none. */
export async function* toolchainsFor(
  spec: ToolchainSpec,
  wish: ToolchainWish,
  store: Store,
): AsyncGenerator<Toolchain> {
  const seen: Toolchain[] = [];
  for await (const toolchain of installedToolchains(spec, wish, store)) {
    seen.push(toolchain);
    if (serves(toolchain, wish)) yield toolchain;
  }
  if (seen.some((toolchain) => serves(toolchain, wish))) return;
  const lack = lackOf(spec, wish, seen);
  const download = downloadFor(spec, wish);
  if (!download) throw lack;
  const order = {
    name: spec.name,
    download,
    request: wish.request,
    serves: (toolchain: Toolchain) => serves(toolchain, wish),
    probe: (program: string) => probe(spec, program, store.options.signal),
  };
  yield await downloadToolchain(order, store).catch((error: unknown) => {
    if (!(error instanceof PrekError)) throw error;
    throw new PrekError(`${lack.message}, and cannot download one: ${error.message}`, {
      hint: [lack.hint, error.hint ?? `${mirrorVariable(download)} can name a mirror.`].join('\n'),
    });
  });
}

/** For a tool of our own, which no config asks for. */
export async function anyToolchain(spec: ToolchainSpec, store: Store): Promise<Toolchain> {
  const request = { text: 'default', allows: () => true };
  return (await toolchainsFor(spec, { request, preference: 'system', mayDownload: true }, store).next()).value;
}

/** Whether they serve or not, in the order of the wish's preference. */
async function* installedToolchains(
  spec: ToolchainSpec,
  { request, preference }: ToolchainWish,
  store: Store,
): AsyncGenerator<Toolchain> {
  const managed = spec.download && !request.path ? managedToolchains(spec.download, store) : [];
  if (preference.endsWith('managed')) yield* managed;
  if (preference === 'only-managed') return;

  const named = request.label ? programsOnPath(request.label) : [];
  const programs = request.path
    ? [request.path]
    : [...named, ...spec.programs.flatMap((name) => programsOnPath(name)), ...(spec.elsewhere?.() ?? [])];
  const told = new Set<string>();
  for (const program of new Set(programs)) {
    for (const found of await probe(spec, program, store.options.signal)) {
      if (told.size === told.add(`${found.program} ${found.version}`).size) continue;
      yield named.includes(program) ? { ...found, labels: [String(request.label)] } : found;
    }
  }
  if (preference === 'system') yield* managed;
}

export function downloadFor({ download }: ToolchainSpec, wish: ToolchainWish): Download | undefined {
  return wish.mayDownload && wish.preference !== 'only-system' && !wish.request.path ? download : undefined;
}

function lackOf({ name }: ToolchainSpec, { request, preference }: ToolchainWish, seen: Toolchain[]): PrekError {
  const versions = [...new Set(seen.map(({ version }) => version))].join(', ');
  const wanted = isAnyVersion(request.text) ? '' : ` for \`${request.text}\``;
  const hint =
    preference === 'only-managed'
      ? `Change the \`preference\` of \`language_version\` to use an installed ${name}.`
      : `Install ${name} and put it on PATH${wanted && ', or change `language_version`'}.`;
  return new PrekError(`found no ${name}${wanted}${versions && ` (found ${versions})`}`, { hint });
}

/** Empty if the program does not run, as with a version manager's shim for something uninstalled. */
export async function probe(
  { versionArgs = ['--version'], versionEnv, describe }: ToolchainSpec,
  program: string,
  signal: AbortSignal | undefined,
): Promise<Toolchain[]> {
  const { ok, stdout, output } = await tryTool([program, ...versionArgs], { env: versionEnv, signal });
  if (!ok) return [];
  return describe?.(program, stdout || output) ?? [{ program, version: versionIn(stdout || output) }];
}

export function versionIn(text: string): string {
  const [, major = 0, minor = 0, patch = 0] = /(\d+)\.(\d+)(?:\.(\d+))?/.exec(text) ?? [];
  return [major, minor, patch].map(Number).join('.');
}

/** For a program that prints its version, and then its real path. */
export function versionAndPath(_: string, output: string): Toolchain[] {
  const [version = '', program] = output.trim().split(/\r?\n/).slice(-2);
  return program ? [{ version: versionIn(version), program }] : [];
}

/** Changes when the program is replaced. Undefined when it is gone. */
export function stampOf(program: string): string | undefined {
  const stats = statSync(program, { throwIfNoEntry: false });
  return stats && `${stats.size}-${Math.floor(stats.mtimeMs / 1000)}`;
}
