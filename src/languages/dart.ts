import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isTable, textOf, valueAt } from '../config/document.ts';
import { readSource } from '../config/source.ts';
import { jsonOrNothing } from '../support/disk.ts';
import { PrekError } from '../support/errors.ts';
import { commandOf } from './kit/entry.ts';
import { EXE } from './kit/programs.ts';
import { nameAndVersion } from './kit/repository.ts';
import type { Installation, Language } from './language.ts';

const PUBSPEC = 'pubspec.yaml';
const PACKAGE_CONFIG = join('.dart_tool', 'package_config.json');

export const dart: Language = {
  supports: { dependencies: true },

  environment: {
    toolchain: { name: 'Dart', programs: ['dart'] },
    install,
    activate: ({ folder }) => ({ path: [join(folder, 'bin')], variables: { PUB_CACHE: join(folder, 'cache') } }),
  },

  // A script finds the hook's packages through a flag of the VM, which the other `dart` commands do not take.
  async action(hook, context, environment) {
    const [program, ...args] = await commandOf(hook, context);
    const config = join(environment?.folder ?? '', PACKAGE_CONFIG);
    const runsScript = program === 'dart' && /^run$|\.dart$/.test(args.find((arg) => !arg.startsWith('-')) ?? '');
    const needsConfig = runsScript && existsSync(config) && !args.some((arg) => arg.startsWith('--packages'));
    return [program, ...(needsConfig ? [`--packages=${config}`] : []), ...args];
  },
};

/** The environment is a package that depends on the hook's repository, so nothing is written into the clone. */
async function install(installation: Installation): Promise<void> {
  const { folder, toolchain, dependencies, source, run } = installation;
  const own = await pubspecIn(source);
  const name = textOf(valueAt(own, ['name']));
  const wanted = [
    ...dependencies.map(nameAndVersion).map((item) => [item.name, item.version ?? 'any']),
    ...(name ? [[name, { path: source }]] : []),
  ];
  if (wanted.length === 0) return;
  const pubspec = {
    name: 'prek_hook',
    environment: { sdk: '>=2.12.0 <4.0.0' },
    dependencies: Object.fromEntries(wanted),
  };
  writeFileSync(join(folder, PUBSPEC), JSON.stringify(pubspec));
  await run([toolchain.program, 'pub', 'get'], { cwd: folder });

  mkdirSync(join(folder, 'bin'));
  for (const dependency of dependencyFolders(installation)) {
    for (const [command, script] of executablesOf(await pubspecIn(dependency))) {
      // The hook may want only the package's library, so a command that does not compile must not stop it.
      await compile(command, join(dependency, script), installation).catch((error: unknown) => {
        if (!(error instanceof PrekError)) throw error;
        installation.store.options.warn?.({ message: `the Dart command \`${command}\` is left out: ${error.message}` });
      });
    }
  }
  for (const [command, script] of executablesOf(own)) await compile(command, script, installation);
}

async function pubspecIn(folder: string | undefined): Promise<unknown> {
  const file = folder && join(folder, PUBSPEC);
  return file && existsSync(file) ? (await readSource(file)).document.value : undefined;
}

/** Where pub has put the packages that the hook names. */
function dependencyFolders({ folder, dependencies }: Installation): string[] {
  const config = join(folder, PACKAGE_CONFIG);
  const names = dependencies.map((item) => nameAndVersion(item).name);
  return (jsonOrNothing<{ packages: { name: string; rootUri: string }[] }>(config)?.packages ?? [])
    .filter(({ name }) => names.includes(name))
    .map(({ rootUri }) => fileURLToPath(new URL(rootUri, pathToFileURL(config))));
}

function executablesOf(pubspec: unknown): [command: string, script: string][] {
  const executables = valueAt(pubspec, ['executables']);
  return Object.entries(isTable(executables) ? executables : {}).map(([command, script]) => [
    command,
    join('bin', `${textOf(script) || command}.dart`),
  ]);
}

function compile(command: string, script: string, { folder, toolchain, run }: Installation): Promise<string> {
  const flags = [`--packages=${join(folder, PACKAGE_CONFIG)}`, '--output', join(folder, 'bin', command + EXE)];
  return run([toolchain.program, 'compile', 'exe', ...flags, script]);
}
