// The commands that a repository keeps for itself: in its packages' scripts, its task runners and its CI.
import { posix } from 'node:path';
import { textOf } from '../../config/document.ts';
import { entriesAt, textsAt, valuesAt } from '../../ecosystems/manifest.ts';
import { folderOf } from '../../support/paths.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { type Command, commandsIn, moved } from './shell.ts';
import { isInSample, type Survey } from './survey.ts';

export interface OwnCommand extends Command {
  /** The name of its script, target or job. */
  task: string;
}

const WORKFLOW = /^\.github\/workflows\/[^/]+\.ya?ml$/;
const ENV_EXPRESSION = /\$\{\{ *env\.(\w+) *\}\}/g;
const CHECK_SCRIPT = /^(lint|check|format|fmt|typecheck)[\w-]*(\.sh)?$/;
/** Where pyproject.toml has tables of tasks. */
const PYTHON_TASKS = ['poe.tasks', 'pdm.scripts', 'taskipy.tasks', 'pixi.tasks', 'hatch.envs.*.scripts'];

/** Those of CI come first, since they are known to pass. */
export function ownCommands(survey: Survey): OwnCommand[] {
  const namedAtTop = wordsAtTop(survey);
  return [
    ...workflowsOf(survey).flatMap((path) => inWorkflow(survey.data(path))),
    ...survey.own('package.json').flatMap((path) => inScripts(survey, path, namedAtTop)),
    ...survey.own(/^(GNUmakefile|[Mm]akefile|\.?[Jj]ustfile)$/).flatMap((path) => inRecipes(survey, path)),
    ...survey.own('pyproject.toml').flatMap((path) => inPyproject(survey, path)),
    ...survey.own('tox.ini').flatMap((path) => inTox(survey, path)),
    ...survey.own(CHECK_SCRIPT).flatMap((path) => inShellScript(survey, path)),
  ]
    .flatMap((command) => throughScript(command, survey))
    .map(besideManifest);
}

/** Cargo acts as if it were started beside the manifest that it is given. */
function besideManifest(command: OwnCommand): OwnCommand {
  if (!command.words.some((word) => word.startsWith('--manifest-path'))) return command;
  const words = command.words.flatMap((word) => word.split(/(?<=^--manifest-path)=/));
  const [, path = '$'] = words.splice(words.indexOf('--manifest-path'), 2);
  return { ...command, words, folder: moved(command.folder, path.includes('$') ? path : posix.dirname(path)) };
}

/** Every script is read anyway, so a call of one only adds its flags, as in `npm run lint -- --max-warnings 0`. */
function throughScript(command: OwnCommand, survey: Survey): OwnCommand[] {
  const { words, folder, mayFail, mayBeScript } = command;
  const [name = '', ...args] = words;
  if (!mayBeScript) return [command];
  const [script] = textsAt(survey.data(`${folder ?? ''}package.json`), 'scripts', name);
  if (script === undefined) return [command];
  // Before a `--`, these are the package manager's own.
  if (args.some((word) => /^(-[ws]|--(prefix|workspaces?|if-present|silent)(=.*)?)$/.test(word))) return [];
  const text = [script, ...args.slice(args[0] === '--' ? 1 : 0).map(quoteWord)].join(' ');
  const commands = commandsIn(text, folder).filter((inner) => !inner.mayBeScript);
  return inTask(name, commands, mayFail);
}

/** The names of the GitHub actions that CI uses. */
export function ownActions(survey: Survey): string[] {
  return workflowsOf(survey).flatMap((path) =>
    valuesAt(survey.data(path), 'jobs', '*', 'steps').flatMap((step) => textsAt(step, 'uses')),
  );
}

function workflowsOf({ paths }: Survey): string[] {
  return paths.filter((path) => WORKFLOW.test(path));
}

function inTask(task: string, commands: Command[], mayFail = false): OwnCommand[] {
  return commands.map((command) => ({ ...command, task, mayFail: mayFail || command.mayFail }));
}

function inWorkflow(workflow: unknown): OwnCommand[] {
  const defaultFolder = (table: unknown): string[] => textsAt(table, 'defaults', 'run', 'working-directory');
  return entriesAt(workflow, 'jobs').flatMap(([name, job]) =>
    valuesAt(job, 'steps').flatMap((step) => {
      const [folder = ''] = [...textsAt(step, 'working-directory'), ...defaultFolder(job), ...defaultFolder(workflow)];
      const mayFail = [job, step].some((table) => valuesAt(table, 'continue-on-error').some(Boolean));
      const env = [workflow, job, step].flatMap((table) => entriesAt(table, 'env'));
      const variables = new Map(env.map(([key, value]) => [key, textOf(value) ?? '']));
      const text = textsAt(step, 'run')
        .join('\n')
        .replace(ENV_EXPRESSION, (_, key) => `\${${key}}`);
      return inTask(name, commandsIn(text, moved('', folder), variables), mayFail);
    }),
  );
}

/** The words of CI and of the root's scripts. Whatever runs a package's script from there names it. */
function wordsAtTop(survey: Survey): Set<string> {
  const workflows = workflowsOf(survey).map((path) => survey.text(path));
  const texts = [...workflows, ...textsAt(survey.data('package.json'), 'scripts', '*')];
  return new Set(texts.flatMap((text) => text.split(/[^\w:-]+/)));
}

/** `lint` comes before `lint:strict`. */
function inScripts(survey: Survey, path: string, namedAtTop: Set<string>): OwnCommand[] {
  // An example keeps the scripts of its template, which rot where nothing runs them.
  const mayFail = (name: string): boolean => isInSample(path) && !namedAtTop.has(name);
  return entriesAt(survey.data(path), 'scripts')
    .sort(([a], [b]) => a.length - b.length)
    .flatMap(([name, text]) => inTask(name, commandsIn(String(text), folderOf(path)), mayFail(name)));
}

/** Each line of a recipe has a shell of its own. */
function inRecipes(survey: Survey, path: string): OwnCommand[] {
  const lines = survey.text(path).replaceAll('\\\n', ' ').split('\n');
  const variables = new Map<string, string>();
  let target = '';
  return lines.flatMap((line) => {
    const [, name, value = ''] = /^(\w+) *[:?]?= *(.*)/.exec(line) ?? [];
    if (name) variables.set(name, value.includes('$') ? '$' : value);
    else target = /^([\w.-]+).*:/.exec(line)?.[1] ?? target;
    const [, marks, recipe = ''] = /^\s+([@+-]*)(.*)/.exec(line) ?? [];
    const text = recipe.replace(/\{\{.*?\}\}/g, '$_');
    return inTask(target, commandsIn(text, folderOf(path), new Map(variables)), marks?.includes('-'));
  });
}

function inPyproject(survey: Survey, path: string): OwnCommand[] {
  const data = survey.data(path);
  const textsOf = (task: unknown): string[] => [...textsAt(task), ...textsAt(task, 'cmd'), ...textsAt(task, 'shell')];
  const tasks = PYTHON_TASKS.flatMap((keys) => entriesAt(data, 'tool', ...keys.split('.')));
  const toxLines = (env: unknown): string[] =>
    valuesAt(env, 'commands').map((words) => textsAt(words).map(quoteWord).join(' '));
  return [
    ...tasks.map(([name, task]) => [name, textsOf(task)] as const),
    ...entriesAt(data, 'tool', 'tox', 'env').map(([name, env]) => [name, toxLines(env)] as const),
  ].flatMap(([name, lines]) => inTask(name, commandsIn(withoutPlaceholders(lines.join('\n')), folderOf(path))));
}

function inTox(survey: Survey, path: string): OwnCommand[] {
  const blocks = [...survey.text(path).matchAll(/^commands *=(.*(?:\n[ \t].*)*)/gm)].map(([, block]) => block ?? '');
  const lines = withoutPlaceholders(blocks.join('\n')).replaceAll('\\\n', ' ').split('\n');
  return lines.flatMap((line) => inTask('check', commandsIn(line, folderOf(path)), /^\s*-/.test(line)));
}

/** `{posargs:src}` is `src` unless the user says otherwise. */
function withoutPlaceholders(text: string): string {
  return text
    .replace(/\{(?:pos)?args:?([^{}]*)\}/g, '$1')
    .replace(/\{toxinidir\}/g, '.')
    .replace(/\{[\w:[\]-]+\}/g, '$_');
}

/** Such a script is started in the project that holds its folder. */
function inShellScript(survey: Survey, path: string): OwnCommand[] {
  const folder = /^(.*\/)?(?:scripts?|bin)\/[^/]+$/.exec(path);
  const text = survey.text(path);
  const isShell = path.endsWith('.sh') || /^#!.*\b(ba)?sh\b/.test(text);
  return folder && isShell ? inTask(posix.basename(path), commandsIn(text, folder[1] ?? '')) : [];
}
