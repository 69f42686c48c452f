import { join } from 'node:path';
import { isAnyVersion } from '../config/hook.ts';
import { textOrNothing } from '../support/disk.ts';
import { newestFirst, noRelease, platformAs } from './downloads/releases.ts';
import type { DownloadSite } from './downloads/site.ts';
import { EXE, folderToExpose, keptByManagers } from './kit/programs.ts';
import { requireFile } from './kit/repository.ts';
import { versionIn } from './kit/toolchain.ts';
import type { Language } from './language.ts';

/** Otherwise Go fetches and runs another version of itself whenever a `go.mod` asks. */
const OWN_VERSION_ONLY = { GOTOOLCHAIN: 'local' };

interface Release {
  version: string;
  files: { filename: string; kind: string; sha256?: string }[];
}

export const golang: Language = {
  supports: { shell: true, dependencies: true, version: true },

  environment: {
    toolchain: {
      name: 'Go',
      programs: ['go'],
      elsewhere: () => keptByManagers(['sdk', '.local/share/mise/installs/go'], 'bin/go'),
      versionArgs: ['env', 'GOVERSION', 'GOROOT'],
      versionEnv: { ...OWN_VERSION_ONLY, GOROOT: undefined },
      describe(_, output) {
        const [version = '', root] = output.trim().split(/\r?\n/);
        return root ? [{ version: versionIn(version), program: join(root, 'bin', `go${EXE}`) }] : [];
      },
      prefix: /^(?:go(?:lang)?@?)?v?/,
      download: { key: 'go', fetch: download },
    },
    toolchainFault: /requires [Gg]o (?:>= )?1\.|invalid go version/,
    versionsNeeded: /(?<=requires [Gg]o (?:>= )?|invalid go version ')1(?:\.\d+)+/g,

    refine(needs, hook, { hookRepo }) {
      if (hook.source.kind !== 'remote' || !isAnyVersion(needs.version)) return needs;
      const least = /^\s*go\s+(\d+(?:\.\d+)*)/m.exec(textOrNothing(join(hookRepo, 'go.mod')) ?? '')?.[1];
      return least ? { ...needs, version: `>=${least}` } : needs;
    },

    async install({ toolchain: { program }, dependencies, source, run }) {
      if (source) requireFile(source, ['go.mod']);
      // A hook is built for this machine, whatever the user is building for, and outside any workspace of theirs.
      const env = { GOOS: undefined, GOARCH: undefined, GOWORK: 'off' };
      for (const target of [...(source ? ['./...'] : []), ...dependencies])
        await run([program, 'install', target], { env });
    },

    activate: ({ folder, toolchain }) => ({
      path: [join(folder, 'bin'), ...folderToExpose(toolchain.program)],
      variables: { ...OWN_VERSION_ONLY, GOROOT: undefined, GOBIN: join(folder, 'bin') },
    }),
  },
};

async function download(site: DownloadSite): Promise<string> {
  const server = site.mirror ?? 'https://go.dev/dl';
  const { os, cpu } = platformAs({ win32: 'windows', x64: 'amd64', ia32: '386', armv7l: 'armv6l' });
  const archives = new Map(
    (await site.list<Release>(`${server}/?mode=json&include=all`)).flatMap(({ version, files }) => {
      const file = files.find((item) => item.filename.includes(`.${os}-${cpu}.`) && item.kind === 'archive');
      return file && /^go[\d.]+$/.test(version) ? [[versionIn(version), file] as const] : [];
    }),
  );
  const file = archives.get(newestFirst([...archives.keys()]).find(site.request.allows) ?? '');
  if (!file || !(await site.unpack(`${server}/${file.filename}`, { sha256: file.sha256 }))) throw noRelease();
  return join('go', 'bin', `go${EXE}`);
}
