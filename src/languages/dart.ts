import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isTable, textOf, valueAt } from '../config/document.ts';
import { readSource } from '../config/source.ts';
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
async function install({ folder, toolchain: { program }, dependencies, source, run }: Installation): Promise<void> {
  const isPackage = source && existsSync(join(source, PUBSPEC));
  const own = isPackage ? (await readSource(join(source, PUBSPEC))).document.value : undefined;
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
  await run([program, 'pub', 'get'], { cwd: folder });

  const executables = valueAt(own, ['executables']);
  mkdirSync(join(folder, 'bin'));
  for (const [command, script] of Object.entries(isTable(executables) ? executables : {})) {
    const flags = [`--packages=${join(folder, PACKAGE_CONFIG)}`, '--output', join(folder, 'bin', command + EXE)];
    await run([program, 'compile', 'exe', ...flags, join('bin', `${textOf(script) || command}.dart`)]);
  }
}
