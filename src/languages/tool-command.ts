// The commands of a hook of `repo: tools`: its row's arguments, and the hook's own among them.
import { resolve } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { errorAt } from '../config/source.ts';
import { findProgram, isPath } from '../process/find.ts';
import { wayUp } from '../support/paths.ts';
import { HookArguments } from '../tools/arguments.ts';
import { commandMaker } from '../tools/command-line.ts';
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

  const own = new HookArguments(tool, args);
  if (own.refused) {
    const message = `with \`${own.refused}\`, the hook \`${hook.id}\` would not judge its files`;
    throw await errorAt(hook.origin, 'args', message, 'Remove it, or give the whole command as `entry`.');
  }
  // A checking command does not tell a change, which fails the run, from a fault that is only a warning.
  const mayFix = !hook.readOnly && (!check || hook.severity === 'warning');
  const isFixing = mayFix && (tool.fix !== undefined || own.asksToFix) && !own.asksToCheck;
  const { directory } = project;
  const call = { tool, program, args: own, directory, isFixing, passesNames: Boolean(hook.passFilenames) };
  const adapt = tool.adapter && (await import('../tools/adapters/index.ts'))[tool.adapter];
  const request = {
    tool,
    directory,
    root: resolve(directory, wayUp(project.prefix)),
    each: hook.each,
    nested: hook.nested,
    args: own.passedOn(isFixing),
    isFixing,
    mustNotWrite: !mayFix,
    scratch,
  };
  const format = action.format ?? (await import('../tools/formats/index.ts')).formatOf(request);
  const listsAll = hook.onlyNew && !action.format && format.report !== undefined;
  return {
    ...action,
    argv: commandMaker(call, [])().argv,
    commandsFor(files, env) {
      const command = commandMaker(call, files);
      return adapt ? adapt({ ...request, listsAll, files, env, command }) : [command()];
    },
    format,
    isFixing,
    ...(!(isFixing && tool.fix) && { failsByOutput: tool.checkFailsByOutput, fixableWarning: tool.fixableWarning }),
    advice:
      check && !isFixing && tool.fix && !hook.readOnly
        ? `Without \`--check\`, ${tool.name} fixes what it can.`
        : undefined,
  };
}
