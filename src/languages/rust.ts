import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { textOrNothing } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';
import { whenFree } from '../support/held-files.ts';
import { splitWords } from '../syntax/shell-words.ts';
import { EXE, folderToExpose, keptByManagers, programsOnPath } from './kit/programs.ts';
import { nameAndVersion, requireFile } from './kit/repository.ts';
import { versionIn } from './kit/toolchain.ts';
import type { Installation, Language } from './language.ts';

/** `URL[:TAG[:PACKAGE]]`. A colon before the path belongs to a port or a password. */
const FROM_GIT = /^(\w+:\/\/[^/]*\/[^:]*)(?::([^:]*))?(?::(.*))?$/;

/** As rustup names a toolchain: `CHANNEL[-DATE][-HOST]`. */
const CHANNEL = /^((?:stable|beta|nightly)(?:-\d{4}-\d\d-\d\d)?)(?:-[a-z]\w*(?:-\w+){2,3})?$/;

interface Metadata {
  packages: { manifest_path: string; targets: { name: string; kind: string[] }[] }[];
}

export const rust: Language = {
  supports: { dependencies: true, version: true },

  environment: {
    toolchain: {
      name: 'Rust',
      // rustup's own `rustc` changes with the folder, so its toolchains are taken from where they lie.
      get programs() {
        return rustupToolchains().length > 0 && isRustupProxy() ? [] : ['rustc'];
      },
      elsewhere: rustupToolchains,
      versionEnv: { RUSTUP_AUTO_INSTALL: '0' },
      describe: (program, output) => [{ program, version: versionIn(output), labels: labelsOf(program, output) }],
      prefix: /^(?:rust@?)?/,
      labels: CHANNEL,
      download: { key: 'rust', fetch: async (site) => (await import('./downloads/rust.ts')).downloadRust(site) },
    },
    toolchainFault: /requires rustc|is not supported by the following package|feature `edition\d+` is required/,
    versionsNeeded: /(?<=requires rustc )1(?:\.\d+)+/g,

    refine(needs, hook, { hookRepo }) {
      const manifest = hook.source.kind === 'remote' ? textOrNothing(join(hookRepo, 'Cargo.toml')) : undefined;
      return /^\s*\[workspace\b/m.test(manifest ?? '') ? { ...needs, target: splitWords(hook.entry)?.[0] } : needs;
    },

    async install(installation) {
      const { folder, toolchain, dependencies, source, run } = installation;
      const cargo = join(dirname(toolchain.program), `cargo${EXE}`);
      const install = [cargo, 'install', '--bins', '--force', '--root', folder];
      const tools = dependencies.filter((item) => item.startsWith('cli:')).map(toolArguments);
      const libraries = dependencies.filter((item) => !item.startsWith('cli:')).map(nameAndVersion);
      if (source) {
        requireFile(source, ['Cargo.toml']);
        const cwd = await packageFolder(cargo, installation);
        const added = libraries.map(({ name, version = '*' }) => `${name}@${version}`);
        if (added.length > 0) await run([cargo, 'add', ...added], { cwd });
        // A `.cargo/config.toml` above the store may name another machine to build for.
        const host = /^host: (\S+)/m.exec(await run([toolchain.program, '-vV']))?.[1];
        await run([...install, '--locked', ...(host ? ['--target', host] : []), '--path', '.'], { cwd });
      }
      for (const tool of tools) await run([...install, '--locked', ...tool]);
    },

    activate: ({ folder, toolchain }) => ({
      path: [join(folder, 'bin'), ...folderToExpose(toolchain.program)],
      variables: { RUSTUP_AUTO_INSTALL: '0' },
    }),
  },
};

/** In a workspace, the member that builds the hook's entry. Cargo writes as it builds, so this is in a copy. */
async function packageFolder(cargo: string, { target, copyOfSource, run }: Installation): Promise<string> {
  const copy = copyOfSource();
  // The store may lie in a workspace of the user's. Cargo's search for one stops at a folder `target/package`.
  const cwd = join(dirname(copy), 'target', 'package', 'source');
  mkdirSync(dirname(cwd), { recursive: true });
  whenFree(() => renameSync(copy, cwd));
  if (!target) return cwd;
  const { packages }: Metadata = JSON.parse(await run([cargo, 'metadata', '--format-version=1', '--no-deps'], { cwd }));
  const member = packages.find(({ targets }) =>
    targets.some(({ name, kind }) => name === target && kind.includes('bin')),
  );
  return member ? dirname(member.manifest_path) : cwd;
}

function toolArguments(dependency: string): string[] {
  const spec = dependency.slice('cli:'.length);
  const [, url, tag, crate] = FROM_GIT.exec(spec) ?? [];
  const { name, version } = nameAndVersion(spec);
  if (!name || (url && spec.endsWith(':'))) {
    throw new PrekError(`cannot read the dependency \`${dependency}\``, {
      hint: 'Write `cli:CRATE[:VERSION]` or `cli:URL[:TAG[:PACKAGE]]`.',
    });
  }
  if (url) return ['--git', url, ...(tag ? ['--tag', tag] : []), ...(crate ? [crate] : [])];
  return [name, ...(version ? ['--version', version] : [])];
}

/** Only rustup's folder has a nightly's date: the compiler gives that of its last commit. */
function labelsOf(program: string, output: string): string[] {
  const channel = /-(nightly|beta)/.exec(output)?.[1] ?? 'stable';
  return [...new Set([channel, ...(CHANNEL.exec(basename(dirname(dirname(program)))) ?? [])])];
}

/** rustup's default first, and nightly builds last. */
function rustupToolchains(): string[] {
  const home = process.env.RUSTUP_HOME || join(homedir(), '.rustup');
  const preferred = /^default_toolchain = "(.+)"/m.exec(textOrNothing(join(home, 'settings.toml')) ?? '')?.[1];
  const rank = (program: string): number =>
    program.startsWith(join(home, 'toolchains', preferred ?? 'stable')) ? 0 : /nightly|beta/.test(program) ? 2 : 1;
  return keptByManagers([join(home, 'toolchains')], 'bin/rustc').sort((a, b) => rank(a) - rank(b));
}

function isRustupProxy(): boolean {
  return programsOnPath('rustc').some((program) => existsSync(join(dirname(program), `rustup${EXE}`)));
}
