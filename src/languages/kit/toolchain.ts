import { statSync } from 'node:fs';
import type { VersionRequest } from '../../config/hook.ts';
import type { Store } from '../../store/store.ts';
import { PrekError } from '../../support/errors.ts';
import { tryTool } from '../../support/tool.ts';
import { programsOnPath } from './programs.ts';
import type { Request, RequestGrammar } from './request.ts';

export interface Toolchain {
  program: string;
  /** Three numbers. */
  version: string;
  /** Other names that a request may call it by. */
  labels?: string[];
  /** We downloaded it. */
  managed?: boolean;
}

export interface ToolchainSpec extends RequestGrammar {
  /** For messages. */
  name: string;
  /** Names to look for on PATH, in order of preference. */
  programs: (string | RegExp)[];
  /** Arguments that make it print its version first. */
  versionArgs?: string[];
  /** For a toolchain that has more to tell than its version. */
  describe?(program: string, output: string): Toolchain | undefined;
}

export interface ToolchainWish {
  request: Request;
  preference: VersionRequest['preference'];
}

export function serves(toolchain: Toolchain, { request, preference }: ToolchainWish): boolean {
  if (preference === (toolchain.managed ? 'only-system' : 'only-managed')) return false;
  return (
    request.allows(toolchain.version) &&
    (!request.label || Boolean(toolchain.labels?.includes(request.label.toLowerCase())))
  );
}

/** The toolchains that serve, best first. Throws if there is none. */
export async function* toolchainsFor(
  spec: ToolchainSpec,
  wish: ToolchainWish,
  store: Store,
): AsyncGenerator<Toolchain> {
  const { request } = wish;
  const seen: Toolchain[] = [];
  const named = request.label ? programsOnPath(request.label) : [];
  for (const program of new Set(
    request.path ? [request.path] : [...named, ...spec.programs.flatMap((name) => programsOnPath(name))],
  )) {
    const found = await probe(spec, program, store.options.signal);
    const toolchain = found && named.includes(program) ? { ...found, labels: [String(request.label)] } : found;
    if (!toolchain || seen.some((other) => other.program === toolchain.program)) continue;
    seen.push(toolchain);
    if (serves(toolchain, wish)) yield toolchain;
  }
  if (seen.some((toolchain) => serves(toolchain, wish))) return;
  const versions = [...new Set(seen.map(({ version }) => version))].join(', ');
  const wanted = ['default', 'system'].includes(request.text) ? '' : ` for \`${request.text}\``;
  throw new PrekError(`found no ${spec.name}${wanted}${versions && ` (found ${versions})`}`, {
    hint: `Install one and put it on PATH${wanted && ', or change `language_version`'}.`,
  });
}

/** Undefined if the program does not run, as with a version manager's shim for something uninstalled. */
export async function probe(
  spec: ToolchainSpec,
  program: string,
  signal: AbortSignal | undefined,
): Promise<Toolchain | undefined> {
  const { ok, stdout, output } = await tryTool([program, ...(spec.versionArgs ?? ['--version'])], { signal });
  if (!ok) return undefined;
  if (spec.describe) return spec.describe(program, stdout);
  return { program, version: versionIn(stdout || output) };
}

export function versionIn(text: string): string {
  const [, major = 0, minor = 0, patch = 0] = /(\d+)\.(\d+)(?:\.(\d+))?/.exec(text) ?? [];
  return [major, minor, patch].map(Number).join('.');
}

/** Changes when the program is replaced. Undefined when it is gone. */
export function stampOf(program: string): string | undefined {
  const stats = statSync(program, { throwIfNoEntry: false });
  return stats && `${stats.size}-${Math.floor(stats.mtimeMs / 1000)}`;
}
