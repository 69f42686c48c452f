// A tool's hooks in the config at the top: one for all the folders that run it with the same settings.
import type { HookConfig } from '../../config/schema.ts';
import { groupBy } from '../../support/collections.ts';
import type { Tool } from '../../tools/tool.ts';
import type { Use } from './calls.ts';
import { eachFor, markerIn } from './markers.ts';
import { isTypeScript } from './parts.ts';
import type { Survey } from './survey.ts';
import type { UsedTool } from './used-tools.ts';

/** `notes` say what is left out, and why. */
export function place({ tool, uses }: UsedTool, survey: Survey): { hooks: HookConfig[]; notes: string[] } {
  const unmarked = uses.filter(({ folder }) => folder && !markerIn(folder, tool, survey));
  const placed = uses.filter((use) => !unmarked.includes(use));
  const hooks = [...groupBy(placed, (use) => settingsOf(tool, use)).values()].map((alike): HookConfig => {
    const { entry, args, files, exclude } = alike[0] as Use;
    const folders = [...new Set(alike.map(({ folder }) => folder))];
    const hasTwin = placed.some((other) => !alike.includes(other) && folders.includes(other.folder));
    return {
      id: tool.id,
      ...(entry && { entry, cache: 'tree', read_only: true }),
      ...(args.length > 0 && { args }),
      ...(files && { files }),
      ...(exclude && { exclude }),
      ...(hasTwin && args.length > 0 && { name: [tool.name, ...args].join(' ') }),
      ...(folders.some(Boolean) && eachFor(tool, folders, survey)),
    };
  });
  const notes = unmarked.map(({ folder }) => `\`${tool.id}\` in \`${folder}\`: \`each\` finds no file there.`);
  return { hooks, notes };
}

/** The rows of TypeScript follow references with or without `-b`. */
function settingsOf(tool: Tool, { entry, args, files, exclude }: Use): string {
  return JSON.stringify([entry, isTypeScript(tool) && args.join() === '-b' ? [] : args, files, exclude]);
}
