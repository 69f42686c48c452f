// What every key holds, whatever its width: the definition, programs, machine, installed packages and variables.
import { basename, resolve } from 'node:path';
import { installedWith } from '../ecosystems/installed/places.ts';
import type { ProcessAction } from '../languages/language.ts';
import { findProgram } from '../process/find.ts';
import { digest } from '../support/digest.ts';
import { isFile } from '../support/disk.ts';
import type { Tool } from '../tools/tool.ts';
import { accountOf, definitionOf, knownToolOf, type Width } from './account.ts';
import { ConfigReader } from './config-reader.ts';
import { declaredPart } from './declared.ts';
import { machinePart } from './machine.ts';
import { packagesAround, type Reach } from './packages.ts';
import { type Part, partOf, unstamped } from './part.ts';
import { commandText, namedFiles, programPrint, type Site } from './programs.ts';
import type { ProjectCheck } from './project.ts';
import { wordsOf } from './settings.ts';
import type { Snapshot } from './snapshot.ts';
import { configsOfUser } from './tool-configs.ts';
import { ownVariables, variableEntries, variablesNamedIn } from './variables.ts';

/** One hook in one project, ready to run. */
export interface Check extends ProjectCheck {
  /** Relative to the project. */
  files: string[];
  deletions?: boolean | undefined;
  action: ProcessAction;
}

export interface Basis {
  width: Width;
  reason: string;
  /** The definition comes first. */
  parts: Part[];
  /** Set if the hook runs a known tool's own command. */
  tool: Tool | undefined;
  /** The tool whose configs count, which they do under an `entry` of the hook's own too. */
  configured: Tool | undefined;
  configs: ConfigReader;
  reach: Reach & { folders: string[] };
  declared: { part: Part; unmatched: string[] };
}

export async function readBasis(
  check: Check,
  runEnv: NodeJS.ProcessEnv,
  isOwn: Site['isOwn'],
  snapshot: Snapshot,
): Promise<Basis> {
  const { hook, action } = check;
  const { directory } = check.project;
  const { width = 'tree', reason, tool: configured, ecosystems } = accountOf(hook);
  const tool = knownToolOf(hook);
  const env = { ...runEnv, ...action.variables };
  // What we add for the hook, such as its PATH, follows from the rest of the key.
  const inherited = { ...runEnv, ...hook.env };

  const program = findProgram(action.argv[0] ?? '', directory, env);
  const named = await namedFiles(hook, { directory, env, isOwn });
  const others = [...named].filter(([, path]) => path !== program);
  const programs = [...(program ? [[basename(program), program] as const] : []), ...others];
  const paths = programs.map(([, path]) => path);

  const reach = { directory, env, ecosystems: tool && ecosystems };
  const { part: packages, folders } = packagesAround(snapshot, reach);
  const loadable = [...folders, ...(tool && program ? installedWith(program, env).folders : [])];
  const lists = loadable.map((folder) => snapshot.packagesIn(folder));

  const ofTool = configured ? ownVariables(configured, inherited) : [];
  const inCommand = tool ? [] : variablesNamedIn(await commandText(hook, named, isOwn), inherited);
  // A narrow hook is taken at its word, but for what we tell it about the stage, a range or a push.
  const ofCommand = inCommand.filter((name) => width === 'tree' || /^(PRE_COMMIT_|PREK_HOOK_STAGE$)/.test(name));

  const narrow = width === 'file' && configured;
  const members = lists.flatMap((list) => list.members);
  const configs = new ConfigReader(snapshot, inherited, narrow ? { tool: narrow, members } : undefined);
  // Its arguments and variables may name a config anywhere.
  const elsewhere = [...wordsOf({ ...hook, entry: '' }), ...ofTool.map((name) => inherited[name] ?? '')]
    .map((word) => resolve(directory, word))
    .filter(isFile);
  const general = await configs.read(configured && [...configsOfUser(snapshot, configured, env), ...elsewhere]);
  const widening =
    general.widening ?? (narrow && wideningAmong(narrow, [...hook.args, ...lists.flatMap(({ lines }) => lines)]));

  const declared = await declaredPart(hook, directory, snapshot);
  const parts = [
    definitionPart(check, snapshot),
    partOf(
      'programs',
      programs.map(([word, path]) => [word, programPrint(path, env, snapshot)]),
    ),
    machinePart(paths, env, snapshot),
    packages,
    partOf('variables', variableEntries([...ofTool, ...ofCommand], inherited, snapshot.root)),
    partOf('other configs', general.entries),
    declared.part,
  ];
  const extent = widening ? { width: 'tree' as const, reason: widening } : { width, reason };
  return { ...extent, parts, tool, configured, configs, reach: { ...reach, folders }, declared };
}

/** Each text is an argument, or starts with the name of an installed package. */
function wideningAmong({ readsOthersIf }: Tool, texts: string[]): string | undefined {
  const found = readsOthersIf && texts.find((text) => readsOthersIf.test(text));
  return found && `it may read other files with \`${found.split(' ')[0]}\``;
}

function definitionPart({ hook, project, action }: Check, snapshot: Snapshot): Part {
  const environment = [action.identity, action.packageFolders?.map((folder) => snapshot.packagesIn(folder).id)];
  // Only a plain pass is recorded, and that holds wherever the hook stands, with or without `only_new`.
  const { priority: _priority, onlyNew: _onlyNew, ...keys } = definitionOf(hook);
  return partOf(
    'definition',
    Object.entries({ ...keys, folder: project.prefix, environment }).map(([key, value]) => [
      key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
      unstamped(digest([value])),
    ]),
  );
}
