// The commands of a hook of `repo: tools`: its row's arguments, and the hook's own among them.
import { resolve } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { errorAt } from '../config/source.ts';
import { findProgram, isPath } from '../process/find.ts';
import type { Request } from '../tools/adapters/adapter.ts';
import type { Tool } from '../tools/tool.ts';
import type { Placement, ProcessAction } from './language.ts';

/** Adds the row's arguments to an action that has only the hook's own, and puts the program's path first. */
export async function completeTool(
  hook: Hook,
  action: ProcessAction,
  { project, scratch, check }: Placement,
): Promise<ProcessAction> {
  const [name = '', ...args] = action.argv;
  const { tool, hasOwnEntry } = hook.source.kind === 'tool' ? hook.source : {};
  const program = isPath(name) ? name : findProgram(name, project.directory, { ...process.env, ...action.variables });
  if (!program) {
    const hint = (await import('./kit/install-hint.ts')).installHint(name, project);
    const where = project.prefix && ` from \`${project.prefix.slice(0, -1)}\``;
    throw await errorAt(
      hook.origin,
      hasOwnEntry ? 'entry' : 'id',
      `the hook \`${hook.id}\` cannot find \`${name}\`${where}`,
      hint,
    );
  }
  if (!tool || hasOwnEntry) return { ...action, argv: [program, ...args] };

  // A checking command does not tell a change, which fails the run, from a fault that is only a warning.
  const isFixing = (!check || hook.severity === 'warning') && tool.fix !== undefined && !asksToCheck(tool, args);
  const ownArgs = withoutRepeats(tool, args);
  const needsTarget = !hook.passFilenames && ownArgs.every((word) => word.startsWith('-'));
  const last = (tool.lastArgs ?? []).filter((word) => word !== '--' || !ownArgs.includes(word));
  const adapt = tool.adapter && (await import('../tools/adapters/index.ts'))[tool.adapter];
  const commandWith =
    (given: string[]): Request['command'] =>
    ({ form = (isFixing && tool.fix) || tool.check, flags = [], files = given, target = tool.wholeProject } = {}) => ({
      argv: [program, ...form, ...flags, ...ownArgs, ...last, ...((needsTarget && target) || [])],
      // Several tools take `@name` for a file of arguments.
      files: files.map((file) => file.replace(/^@/, './@')),
    });
  return {
    ...action,
    argv: commandWith([])().argv,
    commandsFor(files, env) {
      const command = commandWith(files);
      const { directory } = project;
      const place = {
        directory,
        root: resolve(directory, project.prefix.replace(/[^/]+/g, '..')),
        nested: hook.nested,
      };
      return adapt ? adapt({ tool, ...place, args: ownArgs, files, isFixing, env, scratch, command }) : [command()];
    },
    isFixing,
    failsByOutput: isFixing ? undefined : tool.checkFailsByOutput,
    advice: check && !isFixing && tool.fix ? `Without \`--check\`, ${tool.name} fixes what it can.` : undefined,
  };
}

/** With a switch that only the checking form has, such as prettier's `--check`. */
function asksToCheck({ fix, check }: Tool, args: string[]): boolean {
  return args.some((word) => /^-[\w-]+$/.test(word) && check.includes(word) && !fix?.includes(word));
}

/** Some tools refuse a flag that comes twice, and a `--fix` must not reach the checking form. */
function withoutRepeats({ fix = [], check }: Tool, args: string[]): string[] {
  return args.filter((word) => !(/^-[\w-]+$/.test(word) && [...fix, ...check].includes(word)));
}
