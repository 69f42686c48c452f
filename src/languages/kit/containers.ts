import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import type { Hook } from '../../config/hook.ts';
import { errorAt } from '../../config/source.ts';
import { tryTool } from '../../process/tool.ts';
import { textOrNothing } from '../../support/disk.ts';
import { IS_WINDOWS, isSwitchedOn } from '../../support/environment.ts';
import type { HookContext } from '../language.ts';
import { chosenPrograms, programsOnPath } from './programs.ts';
import type { ToolchainSpec } from './toolchain.ts';

interface Mount {
  Source: string;
  Destination: string;
}

interface Engine {
  /** Flags that make the files that a container writes the user's own. */
  userFlags: string[];
  /** Those of the container that we are in ourselves. */
  mounts: Mount[];
}

const engines = new Map<string, Promise<Engine>>();

export const containerRuntime: ToolchainSpec = {
  name: 'Docker or Podman',
  get programs() {
    return chosenPrograms('PREK_CONTAINER_RUNTIME', ['docker', 'podman', 'container']);
  },
};

export async function runtimeFor(hook: Hook): Promise<string> {
  const [program] = containerRuntime.programs.flatMap((name) => programsOnPath(name));
  if (program) return program;
  const message = `the hook \`${hook.id}\` needs ${containerRuntime.name}, and found neither`;
  throw await errorAt(hook.origin, 'language', message, 'Install one and put it on PATH.');
}

/** The command up to the image, with the project mounted as the working folder. */
export async function containerCommand(runtime: string, hook: Hook, context: HookContext): Promise<string[]> {
  const engine = engines.get(runtime) ?? inspectEngine(runtime, context.signal);
  engines.set(runtime, engine);
  const { userFlags, mounts } = await engine;
  const source = hostPath(context.directory, mounts);
  // Only `--volume` can relabel for SELinux, but it cannot hold a colon.
  const mount =
    source.includes(':') && !IS_WINDOWS
      ? ['--mount', `type=bind,"source=${source.replaceAll('"', '""')}",target=/src`]
      : ['--volume', `${source}:/src:rw,Z`];
  return [
    ...[runtime, 'run', '--rm', ...(isSwitchedOn('PREK_DOCKER_NO_INIT') ? [] : ['--init']), ...userFlags],
    ...[...mount, '--workdir', '/src'],
    ...(hook.interactive ? ['--interactive', '--tty'] : hook.stdin ? ['--interactive'] : []),
    ...Object.entries(hook.env).flatMap(([name, value]) => ['--env', `${name}=${value}`]),
  ];
}

/** Inside a container that talks to its host's engine, a mount has to name the host's path. */
export function hostPath(path: string, mounts: Mount[]): string {
  const [nearest] = mounts
    .filter(({ Destination }) => `${path}/`.startsWith(`${Destination}/`))
    .sort((a, b) => b.Destination.length - a.Destination.length);
  return nearest ? posix.join(nearest.Source, path.slice(nearest.Destination.length)) : path;
}

async function inspectEngine(runtime: string, signal: AbortSignal | undefined): Promise<Engine> {
  const ask = async (...args: string[]): Promise<string> => (await tryTool([runtime, ...args], { signal })).stdout;
  const [info, id] = [await ask('info', '--format', '{{json .}}'), ownContainerId()];
  const user = process.geteuid && process.getegid ? ['--user', `${process.geteuid()}:${process.getegid()}`] : [];
  // Podman is told by its answer, since it is often installed as `docker`. Rootless Docker's root is the user already.
  const isRootlessPodman = /"rootless":\s*true/.test(info);
  const userFlags = info.includes('name=rootless') ? [] : [...user, ...(isRootlessPodman ? ['--userns=keep-id'] : [])];
  const mounts = id ? (await ask('inspect', '--format', '{{json .Mounts}}', id)).trim() : '';
  return { userFlags, mounts: mounts.startsWith('[') ? JSON.parse(mounts) : [] };
}

function ownContainerId(): string | undefined {
  if (!existsSync('/.dockerenv') && !existsSync('/run/.containerenv')) return undefined;
  const traces = ['cgroup', 'mountinfo'].map((name) => textOrNothing(`/proc/self/${name}`)).join('\n');
  return /(?:containers\/|docker[/-]|libpod-)([\da-f]{64})\b/.exec(traces)?.[1];
}
