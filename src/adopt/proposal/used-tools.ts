// Which of the known tools a repository uses, in which folders, and how. Its commands decide; without any, its configs do.
import { entriesAt } from '../../ecosystems/manifest.ts';
import { folderOf, foldersAbove } from '../../support/paths.ts';
import { TOOLS } from '../../tools/table.ts';
import type { Tool } from '../../tools/tool.ts';
import { callsOf, isPlain, type Use, usesIn } from './calls.ts';
import { compileChecks } from './compile-checks.ts';
import { foldersDeclaring, isInstalled } from './declared.ts';
import { type OwnCommand, ownActions } from './own-commands.ts';
import { fitted } from './reach.ts';
import { signOf } from './signs.ts';
import type { Survey } from './survey.ts';

export interface UsedTool {
  tool: Tool;
  uses: Use[];
  /** A command shows it, and not only a config or a manifest. */
  isRun: boolean;
}

interface Usage {
  uses: Use[];
  /** No command says where and how it runs. */
  isGuessed?: true;
  isRun?: boolean;
}

interface Evidence {
  survey: Survey;
  commands: OwnCommand[];
  actions: string[];
}

const SHARED_CONFIG = /^(package\.json|pyproject\.toml|\.?ruff\.toml|setup\.cfg|tox\.ini|Cargo\.toml)$/;

export function usedTools(survey: Survey, commands: OwnCommand[]): { used: UsedTool[]; notes: string[] } {
  const evidence = { survey, commands, actions: ownActions(survey) };
  const found = TOOLS.map((tool) => ({ tool, ...usesOf(tool, evidence) }));
  const notes: string[] = [];
  const used = found.flatMap(({ tool, uses: own, isGuessed = false, isRun = !isGuessed }) => {
    const forBuilds = compileChecks(tool, found, commands, survey);
    const all = [...own, ...forBuilds];
    const rivals = found.filter((other) => signOf(other.tool).replaces === tool.id).flatMap(({ uses }) => uses);
    const wanted = all.filter(({ folder }) => !(isGuessed && rivals.some((rival) => rival.folder === folder)));
    const declaring = foldersDeclaring(tool, survey);
    const uses = wanted.filter(({ folder }) => isWithin(folder, declaring) || isInstalled(tool, folder, survey));
    if (uses.length < wanted.length) notes.push(`\`${tool.id}\`: \`${tool.program}\` is not installed.`);
    return uses.length > 0
      ? { tool, uses: fitted(tool, uses, isGuessed, survey), isRun: isRun || forBuilds.length > 0 }
      : [];
  });
  return { used, notes };
}

function usesOf(tool: Tool, evidence: Evidence): Usage {
  const { survey, commands, actions } = evidence;
  const { action, config, marker, needsConfig, shownBy } = signOf(tool);
  if (shownBy === 'build') return { uses: [] };
  // A message belongs to no package, and the range of commits that CI checks says nothing of how to check one.
  if (tool.stages?.includes('commit-msg')) {
    const isUsed = foldersConfiguring(tool, survey).includes('') && foldersDeclaring(tool, survey).length > 0;
    return { uses: isUsed ? [{ folder: '', args: [] }] : [] };
  }
  const all = callsOf(tool, commands, survey);
  const calls = all.filter(({ mayFail }) => !mayFail);
  const plain = calls.filter((call) => isPlain(call, survey));
  const lacksConfig = needsConfig && config && survey.own(config).length === 0;
  if (lacksConfig || (all.length > 0 && calls.length === 0)) return { uses: [] };
  if (plain.length > 0) return { uses: usesIn(tool, plain, survey) };
  const hasAction = actions.some((name) => action?.test(name));
  if (hasAction && !marker) return { uses: [{ folder: '', args: [] }] };
  const isRun = calls.length > 0 || hasAction;
  const folders = isRun || shownBy !== 'command' ? likelyFolders(tool, isRun, evidence) : [];
  return { uses: folders.map((folder) => ({ folder, args: [] })), isGuessed: true, isRun };
}

/** `isRun` says that something runs it, though not where or how. */
function likelyFolders(tool: Tool, isRun: boolean, evidence: Evidence): string[] {
  const { survey } = evidence;
  const { marker, shownBy } = signOf(tool);
  const configured = foldersConfiguring(tool, survey);
  const declaring = foldersDeclaring(tool, survey);
  const isSilent = shownBy !== 'config' && shownBy !== 'dependency and config' && !hasCommands(tool, evidence);
  const needsDeclaring = shownBy === undefined || shownBy === 'dependency and config';
  const crates = tool.ecosystem === 'rustup' ? survey.own('Cargo.toml').map(folderOf) : undefined;
  const homes = crates ?? (needsDeclaring && declaring.length > 0 ? declaring : configured);
  const places = marker ? survey.own(marker).map(folderOf) : [];
  const candidates = [
    ...new Set([...places, ...(places.length > 0 || (marker && tool.ecosystem !== 'pypi') ? [] : homes)]),
  ];
  const folders = candidates.filter((folder) => {
    if (needsDeclaring && !isRun && !isWithin(folder, declaring)) return false;
    return isRun || isSilent || isWithin(folder, configured);
  });
  return folders.length === 0 && isRun && !marker ? [''] : folders;
}

function foldersConfiguring(tool: Tool, survey: Survey): string[] {
  const { config, section } = signOf(tool);
  const shared = section ? survey.own(SHARED_CONFIG).filter((path) => section.test(survey.text(path))) : [];
  const folders = [...(config ? survey.named(config) : []), ...shared].map(folderOf);
  return folders.map((folder) => (folder === '.github/' ? '' : folder)).filter((folder) => survey.isOwn(folder));
}

/** A repository that spells out how it checks a language would have named this tool too. */
function hasCommands({ ecosystem }: Tool, { survey, commands }: Evidence): boolean {
  const programs = TOOLS.filter((tool) => tool.ecosystem === ecosystem).map(({ program }) => program);
  // `npm init` writes a `test` script that only prints.
  const isReal = ([name, text]: [string, unknown]): boolean => name !== 'prepare' && !/^echo /.test(String(text));
  const scripts = survey.own('package.json').flatMap((path) => entriesAt(survey.data(path), 'scripts'));
  return ecosystem === 'npm' ? scripts.some(isReal) : commands.some(({ words }) => programs.includes(words[0] ?? ''));
}

function isWithin(folder: string, folders: string[]): boolean {
  return [folder, ...foldersAbove(folder)].some((above) => folders.includes(above));
}
