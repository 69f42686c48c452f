import { CONFIG } from '../helpers/sandbox.js';
import { configItem } from './hooks.js';
import { LATE, quote } from './text.js';

/** The sh script that takes a new repository to a scenario's state. One script is far cheaper than a call per step. */
export function buildScript(scenario) {
  const steps = [start, history, checkOut, stage, leaveUnstaged, prepareIntruder, prepareLate];
  return `${steps.flatMap((step) => step(scenario).filter(Boolean)).join('\n')}\n`;
}

function start({ traits }) {
  return [
    'export GIT_LITERAL_PATHSPECS=1',
    'git config maintenance.auto false',
    traits.linked && 'git checkout -qb other; git commit -qm other --allow-empty; git worktree add -qb main "$WORK"',
    // For hooks that play the user: in a copy, the variable names the copy.
    'cd "$WORK"; pwd >"$OUT/work"',
  ];
}

function history(scenario) {
  const { traits, files, projects } = scenario;
  const [root, ...nested] = projects.map((project) => put(project + CONFIG, config(scenario, project)));
  const commit = (name) => [
    ...files.map((file) => file[name] && putVersion(file.oldPath ?? file.path, file[name])),
    // A change that no hook looks at keeps the commit from being empty.
    `echo ${name} >${name}.md; git add -A; git commit -qm ${name}`,
  ];
  return [
    root,
    ...(traits.sideProjects ? [] : nested),
    put('.prekignore', '# nothing\n'),
    traits.filter && put('.gitattributes', '*.txt filter=strip\n'),
    ...commit('base'),
    'git clone -q --bare --template= . "$OUT/remote"; git remote add origin "$OUT/remote"',
    'git update-ref refs/remotes/origin/main HEAD; git checkout -qb side',
    ...(traits.sideProjects ? nested : []),
    ...commit('side'),
    'git checkout -q main',
    ...commit('main'),
  ];
}

function checkOut({ traits }) {
  return [
    traits.filter && `git config filter.strip.clean 'sed /^OUTPUT/d'`,
    traits.autocrlf && 'git config core.autocrlf true; git config core.safecrlf false',
    traits.noSymlinks && 'git config core.symlinks false',
    (traits.autocrlf || traits.noSymlinks) && 'rm -r ./*; git checkout -q -- .',
  ];
}

function stage({ traits, files }) {
  return [
    ...files.map((file) => file.oldPath && putVersion(file.oldPath, null)),
    ...files.map((file) => putVersion(file.path, file.staged, traits)),
    traits.aged && 'find . -name .git -prune -o -exec touch -ht 202001010000 {} +',
    'git add -A',
    traits.sparse && `git sparse-checkout set ${traits.sparseIndex ? '--sparse-index ' : ''}api docs`,
  ];
}

function leaveUnstaged({ traits, files, projects }) {
  const changed = files.filter((file) => file.disk !== file.staged);
  const ignore = `printf '%s\\n' ${projects.slice(1).join(' ')}`;
  return [
    ...changed.map((file) => putVersion(file.path, file.disk, traits)),
    ...changed.map((file) => traits.aged && file.disk && `touch -ht 202101010000 ${quote(`./${file.path}`)}`),
    ...files.map((file) => file.state.mark && `git ${file.state.mark} -- ${quote(file.path)}`),
    traits.prekignore && `${ignore} >>.prekignore`,
    traits.exclude && `${ignore} >>"$OUT/repo/.git/info/exclude"`,
  ];
}

function prepareIntruder({ traits, target, savedLine }) {
  if (!target) return [];
  return [
    `printf %s ${quote(target.path)} >"$OUT/target"`,
    `printf %s ${quote(asText([savedLine], traits))} >"$OUT/line"`,
    `cp ${quote(`./${target.path}`)} "$OUT/buffer"`,
  ];
}

function prepareLate({ traits, late }) {
  if (!late) return [];
  return [
    `printf %s ${quote(asText([late.line], traits))} >"$OUT/late-line"`,
    late.isStaged && `${put(LATE, asText(['early'], traits))}; git add ${LATE}`,
  ];
}

function config({ hooks, configStagesFixes }, project) {
  const items = hooks.filter((hook) => hook.project === project).map(configItem);
  const repos = items.map((item) => (item.repo ? item : { repo: 'local', hooks: [item] }));
  return `${JSON.stringify({ ...(configStagesFixes && { stage_fixes: true }), repos }, null, 1)}\n`;
}

function putVersion(path, version, traits = {}) {
  const at = quote(`./${path}`);
  const remove = `rm -f ${at}`;
  if (!version) return remove;
  if (version.lines) return `${remove}; ${put(path, asText(version.lines, traits))}; chmod ${version.mode} ${at}`;
  return `${remove}; ${traits.noSymlinks ? put(path, version.link) : `${makeFolder(path)}ln -s ${quote(version.link)} ${at}`}`;
}

function put(path, text) {
  return `${makeFolder(path)}printf %s ${quote(text)} >${quote(`./${path}`)}`;
}

function makeFolder(path) {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  return folder && `[ -d ${folder} ] || mkdir -p ${folder}; `;
}

function asText(lines, { autocrlf }) {
  return lines.map((line) => line + (autocrlf ? '\r\n' : '\n')).join('');
}
