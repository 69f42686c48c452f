import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isAnyVersion } from '../config/hook.ts';
import { readHead } from '../files/shebang.ts';
import { lstatOrNothing, textOrNothing } from '../support/disk.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { PrekError, TextError } from '../support/errors.ts';
import { splitWords } from '../syntax/shell-words.ts';
import { commandOf, withHookRepo } from './kit/entry.ts';
import { EXE, keptByManagers } from './kit/programs.ts';
import { type ToolchainSpec, versionAndPath } from './kit/toolchain.ts';
import type { Installation, Language } from './language.ts';

const BIN = IS_WINDOWS ? 'Scripts' : 'bin';
const INTERPRETER = join(BIN, `python${EXE}`);
const INLINE_METADATA = /^# \/\/\/ script\r?\n((?:#(?: .*)?\r?\n)+?)# \/\/\/\r?$/m;
// The base interpreter, because the one on PATH may belong to a virtual environment that will not last.
const DESCRIBE = `import os, sys; print('%d.%d.%d' % sys.version_info[:3]); print(os.path.realpath(getattr(sys, '_base_executable', sys.executable)))`;

const toolchain: ToolchainSpec = {
  name: 'Python',
  programs: ['python3', 'python', /^python3\.\d+$/],
  elsewhere: () => keptByManagers(['.pyenv/versions', '.local/share/uv/python'], 'bin/python3'),
  versionArgs: ['-I', '-c', DESCRIBE],
  describe: versionAndPath,
  prefix: /^c?python@?/,
  labels: /^(?:pypy|graalpy)[\d.]*$|^python[\d.]+t$/,
  expand: (version) => version.replace(/^([23])(\d\d?)$/, '$1.$2'),
  download: { key: 'python', fetch: async (site) => (await import('./downloads/python.ts')).downloadPython(site) },
};

export const python: Language = {
  supports: { shell: true, dependencies: true, version: true },

  environment: {
    toolchain,
    landmark: INTERPRETER,
    packages: '.',
    toolchainFault: /ensurepip|Failed (?:building wheel|to build)|requires a different Python|Requires-Python/,

    async refine(needs, hook, { hookRepo }) {
      const script = hook.shell || needs.dependencies.length > 0 ? undefined : splitWords(hook.entry)?.[0];
      const inline = script && (await inlineMetadata(resolve(hookRepo, withHookRepo(script, hookRepo))));
      if (inline)
        return { dependencies: inline.dependencies ?? [], version: inline['requires-python'] ?? needs.version };
      if (hook.source.kind !== 'remote' || !isAnyVersion(needs.version)) return needs;
      return { ...needs, version: (await requiredPython(hookRepo)) ?? needs.version };
    },

    install,

    activate: ({ folder }) => ({
      path: [join(folder, BIN)],
      variables: { VIRTUAL_ENV: folder, PYTHONHOME: undefined, PIP_DISABLE_PIP_VERSION_CHECK: '1' },
    }),
  },

  async action(hook, context, environment) {
    const [program, ...args] = await commandOf(hook, context);
    if (hook.shell || !program.endsWith('.py') || existsSync(join(environment?.folder ?? '', BIN, program)))
      return [program, ...args];
    // A script with no `#!` line could only be meant for this environment's Python.
    const script = [context.directory, context.hookRepo]
      .map((folder) => resolve(folder, program))
      .find((path) => lstatOrNothing(path));
    if (!script) return [program, ...args];
    return readHead(script).toString('latin1').startsWith('#!') ? [script, ...args] : ['python', script, ...args];
  },
};

async function install(installation: Installation): Promise<void> {
  const { folder, dependencies, source } = installation;
  if (source && !['pyproject.toml', 'setup.py'].some((name) => existsSync(join(source, name)))) {
    throw new PrekError('its repository is not installable, because it has neither `pyproject.toml` nor `setup.py`', {
      hint: 'Add one that declares the entry as a script, and `git add` it.',
    });
  }
  const packages = [...(source ? ['.'] : []), ...dependencies];
  await (await import('./kit/venv.ts')).makeVenv({ ...installation, interpreter: join(folder, INTERPRETER), packages });
}

/** PEP 723. */
async function inlineMetadata(
  script: string,
): Promise<{ dependencies?: string[]; 'requires-python'?: string } | undefined> {
  const block = lstatOrNothing(script) && INLINE_METADATA.exec(textOrNothing(script) ?? '')?.[1];
  if (!block) return undefined;
  const metadata = await readToml(block.replace(/^# ?/gm, ''), script);
  const { dependencies = [], 'requires-python': version = '' } = metadata;
  if (
    Array.isArray(dependencies) &&
    dependencies.every((item) => typeof item === 'string') &&
    typeof version === 'string'
  )
    return metadata;
  throw new PrekError(
    `the script metadata of \`${script}\` needs \`dependencies\` to be a list of text, and \`requires-python\` text`,
  );
}

async function requiredPython(repo: string): Promise<string | undefined> {
  const file = join(repo, 'pyproject.toml');
  const text = textOrNothing(file);
  if (!text?.includes('requires-python')) return undefined;
  const version = ((await readToml(text, file)).project as Record<string, unknown> | undefined)?.['requires-python'];
  return typeof version === 'string' ? version : undefined;
}

async function readToml(text: string, file: string): Promise<Record<string, unknown>> {
  try {
    return (await import('../syntax/toml.ts')).parseToml(text, 64);
  } catch (error) {
    throw error instanceof TextError ? new PrekError(`invalid TOML in \`${file}\`: ${error.message}`) : error;
  }
}
