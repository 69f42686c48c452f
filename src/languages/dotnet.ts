import { realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { namesIn } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';
import { folderToExpose } from './kit/programs.ts';
import { nameAndVersion, namesMatching } from './kit/repository.ts';
import type { Installation, Language } from './language.ts';

/** With no other source, a published package of the same name cannot take the place of the one just built. */
const ONLY_OWN_PACKAGES =
  '<configuration><packageSources><clear /><add key="hook" value="." /></packageSources></configuration>';
/** MSBuild's workers and the compiler would otherwise stay running for minutes. */
const NO_BUILD_SERVERS = ['--nodeReuse:false', '--property:UseSharedCompilation=false'];

export const dotnet: Language = {
  supports: { shell: true, dependencies: true, version: true },

  environment: {
    toolchain: {
      name: '.NET SDK',
      programs: ['dotnet'],
      versionArgs: ['--list-sdks'],
      // Releases with an even number get long-term support.
      describe: (program, output) =>
        [...output.matchAll(/^(\d+)\.\d+\.\d+/gm)]
          .map(([version, major]) => ({ program, version, labels: [Number(major) % 2 ? 'sts' : 'lts'] }))
          .reverse(),
      prefix: /^(?:(?:dot)?net@?)?/,
      labels: /^[ls]ts$/i,
      expand: (version) => version.replace(/^(\d+\.\d+\.\d)xx$/, (_, band) => `>=${band}00 <=${band}99`),
    },

    async install(installation) {
      const { folder, toolchain, dependencies, source, run } = installation;
      const install = [toolchain.program, 'tool', 'install', '--tool-path', join(folder, 'bin')];
      for (const { name, version } of dependencies.map(nameAndVersion))
        await run([...install, name, ...(version ? ['--version', version] : [])]);
      // prek's hook repositories name their tool as a dependency; pre-commit's are the tool.
      if (dependencies.length === 0 && namesMatching(source, /\.(slnx?|[cf]sproj)$/).length > 0)
        await installRepository(install, installation);
    },

    activate: ({ folder, toolchain: { program } }) => ({
      path: [join(folder, 'bin'), ...folderToExpose(program)],
      variables: { DOTNET_ROOT: process.env.DOTNET_ROOT ?? dirname(realpathSync(program)), DOTNET_NOLOGO: '1' },
    }),
  },
};

async function installRepository(install: string[], installation: Installation): Promise<void> {
  const { toolchain, copyOfSource, run } = installation;
  const cwd = copyOfSource();
  const output = join(cwd, 'prek-packages');
  const flags = ['--configuration', 'Release', `--property:PackageOutputPath=${output}`, ...NO_BUILD_SERVERS];
  await run([toolchain.program, 'pack', ...flags], { cwd });
  const packages = namesIn(output).flatMap((file) => {
    const [, name, version] = /^(.+?)\.(\d+\.\d+\.\d+.*)(?<!\.symbols)\.nupkg$/.exec(file) ?? [];
    return name && version ? [[name, '--version', version]] : [];
  });
  if (packages.length === 0)
    throw new PrekError('its repository builds no package', { hint: 'Set `PackAsTool` in its project file.' });
  writeFileSync(join(output, 'nuget.config'), ONLY_OWN_PACKAGES);
  for (const words of packages) await run([...install, '--configfile', join(output, 'nuget.config'), ...words]);
}
