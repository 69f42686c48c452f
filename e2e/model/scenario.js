import { seeded, times } from '../../test/helpers/random.js';
import { INTRUDERS, KILLER, LATE_STAGER, ONLY_NEW, ORDINARY, SPY, WATCHED } from './hooks.js';
import { CLEAN, COMMITTABLE, isInCone, OUTSIDE_THE_CONE, STAGED, TRAITS, UNSTAGED } from './states.js';
import { LATE, LATE_MARKER, SAVED, show } from './text.js';
import { judgesCommit, WAYS } from './ways.js';
import { Writer } from './writer.js';

const PROJECTS = [[''], [''], ['', 'api/'], ['', 'web/'], ['', 'api/', 'web/'], ['', 'api/', 'api/lib/']];
const FOLDERS = ['', '', 'docs/', 'api/', 'api/lib/', 'web/'];
const ODD_NAMES = ['two words', '-dash', 'caf\xc3\xa9', 'byte\xff', 'new\nline', `quote'"`, '[glob]*', 'back\\slash'];

const WATCHERS = ['has run', 'is running', 'is starting'];

/** Plain data: the `way`, `projects`, `traits`, `hooks` and `files`, and any `watcher`, `intruder` and its `target`. */
export function drawScenario(seed) {
  const scenario = { traits: {} };
  const random = choices(seed, scenario);
  const way = random.weighted(WAYS);
  Object.assign(scenario, { way, projects: random.pick(PROJECTS) });
  for (const [key, { percent, fits }] of Object.entries(TRAITS))
    scenario.traits[key] = (fits?.(scenario) ?? true) && random.percent(percent);
  scenario.configStagesFixes = !way.stagesFixes && random.percent(way.commits ? 45 : 15);
  scenario.hooks = drawHooks(random, scenario);
  addWatcher(seeded(`watcher ${seed}`), scenario);
  const oldFlaw = addOnlyNew(seeded(`only new ${seed}`), scenario);

  const flaws = scenario.hooks.flatMap((hook) => hook.flaw ?? []);
  const write = new Writer(random, flaws, random.pick([0, 30, 70]), oldFlaw);
  scenario.files = drawFiles(random, write, scenario);
  if (way.takes === 'named') {
    const known = scenario.files.filter(
      (file) => file.staged && !file.state.mark && isInCone(scenario.traits, file.path),
    );
    scenario.named = known.filter((_, i) => i === 0 || random.percent(40)).map((file) => file.path);
  }
  if (scenario.traits.linked && !scenario.watcher && random.percent(40)) addKiller(random, scenario);
  else if (random.percent(35)) addIntruder(random, write, scenario);
  else if (way.judges !== 'disk' && !way.merges && !way.checks && way.takes !== 'named' && random.percent(40))
    addLateStager(random, write, scenario);
  return scenario;
}

export function describeScenario(scenario) {
  const {
    way,
    named = [],
    traits,
    configStagesFixes,
    projects,
    hooks,
    files,
    target,
    watcher,
    late,
    isKilled,
  } = scenario;
  const setting = Object.keys(TRAITS).flatMap((key) => (traits[key] ? TRAITS[key].words : []));
  const idsIn = (project) => hooks.flatMap((hook) => (hook.project === project ? hook.id : [])).join(', ');
  const history = (file) => ['main', 'side'].map((branch) => (file[branch] ? `; changed on ${branch}` : '')).join('');
  return [
    `Command: ${[way.git ? `git ${way.git}` : `prek ${way.prek}`, ...named.map(show)].join(' ')}`,
    `Repository: ${[...setting, ...(configStagesFixes ? ['stage_fixes: true'] : [])].join('; ') || 'plain'}`,
    ...(watcher ? [`A watcher ${watcher}`] : []),
    ...projects.map((project) => `Hooks of ${project || './'}: ${idsIn(project) || 'none'}`),
    ...files.map((file) => `File ${show(file.path)}: ${file.state.name}${history(file)}`),
    ...(late ? [`${LATE}${late.isStaged ? ', which is staged,' : ''} gets ${show(late.line)} meanwhile`] : []),
    ...(isKilled ? ['The work tree is removed after the kill'] : []),
    ...(target ? [`The file that is broken or saved: ${show(target.path)}`] : []),
  ].join('\n');
}

/** `weighted` passes over the items that do not fit the scenario as drawn so far. */
function choices(seed, scenario) {
  const random = seeded(`model ${seed}`);
  const fitting = (items) => items.filter((item) => item.fits?.(scenario) ?? true);
  return {
    ...random,
    percent: (chance) => random.below(100) < chance,
    weighted: (items) => random.pick(fitting(items).flatMap((item) => times(item.weight ?? 1, () => item))),
  };
}

function drawHooks(random, { projects, traits }) {
  // A run of builtins alone has no external hook, so some scenarios must have no script, not even the spy.
  const builtinsAlone = random.percent(15);
  const pool = ORDINARY.filter((hook) => !(builtinsAlone && hook.script));
  const spyIn = (project) => ({ ...SPY, project, options: { ...SPY.options, hide_untracked: traits.hidesUntracked } });
  const drawn = new Set(times(1 + random.below(4), () => random.weighted(pool)));
  return [
    ...(builtinsAlone ? [] : projects.map(spyIn)),
    ...[...drawn].map((hook) => ({ ...hook, project: random.percent(50) ? '' : random.pick(projects) })),
  ];
}

function addWatcher(random, scenario) {
  if (random.below(100) >= Number(process.env.MODEL_WATCHERS ?? 25)) return;
  scenario.watcher = random.pick(WATCHERS);
  scenario.hooks.splice(random.below(scenario.hooks.length + 1), 0, { ...WATCHED, project: '' });
}

/** Gives the flaw that old lines are to have. */
function addOnlyNew(random, { hooks, projects }) {
  if (random.below(100) >= Number(process.env.MODEL_ONLY_NEW ?? 35)) return '';
  hooks.splice(random.below(hooks.length + 1), 0, { ...ONLY_NEW, project: random.pick(['', ...projects]) });
  return ONLY_NEW.flaw;
}

/** The first file gives a commit or `main` something to check, and the second does so for `side`. */
function drawFiles(random, write, scenario) {
  const { way, traits } = scenario;
  // Git refuses to merge into staged changes.
  const states = way.merges || (judgesCommit(way) && random.percent(25)) ? UNSTAGED : [...STAGED, ...UNSTAGED];
  const mustStage = way.judges === 'index' && !way.merges;
  return times(2 + random.below(5), (i) => {
    const folders = FOLDERS.filter((folder) => i > 0 || way.takes !== 'named' || isInCone(scenario.traits, folder));
    const path = `${random.pick(folders)}${random.percent(20) ? random.pick(ODD_NAMES) : 'file'}${i}.txt`;
    const onSide = i === 1 || (i > 1 && random.percent(25));
    const merged = onSide && way.merges;
    const onMain = !merged && (i === 0 || random.percent(30));
    const pool = merged ? [CLEAN] : i === 0 && mustStage ? COMMITTABLE : states;
    const state = random.weighted(
      pool
        .filter(({ name }) => isInCone(traits, path) || OUTSIDE_THE_CONE.has(name))
        // Git 2.39 itself corrupts a sparse index with such an entry when it expands it.
        .filter(({ name }) => !(traits.sparseIndex && name === 'intent-to-add')),
    );

    const base = state.isNew ? null : state.isLink ? write.link() : write.edit(write.file(), write.percent / 3);
    const change = () => (state.isLink ? write.link() : write.edit(base ?? write.file()));
    const main = onMain && base ? change() : null;
    const side = onSide ? change() : null;
    const committed = main ?? base;
    const head = traits.filter && committed?.lines && random.percent(60) ? write.output(committed) : committed;
    const { staged = head, disk = staged } = state.make(head, write);
    const renamed = state.renamed ? { path: path.replace(/txt$/, 'moved.txt'), oldPath: path } : {};
    return { path, ...renamed, state, base, main, side, staged, disk };
  });
}

/** One at most, in a project that holds its target, so that no other hook destroys or races with what it writes. */
function addIntruder(random, write, scenario) {
  const { way, files, hooks, projects } = scenario;
  const intruder = random.weighted(INTRUDERS);
  // A hook that stages an editor's save has only itself to blame.
  if (intruder.saves && hooks.some((hook) => hook.stages)) return;
  // Untracked files are not guarded, and to `commit PATH` a new file that it does not name is one.
  const isTracked = (file) =>
    file.staged?.lines && (!scenario.named || scenario.named.includes(file.path) || (file.base && !file.oldPath));
  const targets = files.filter(
    (file) => isTracked(file) && file.disk?.lines && isInCone(scenario.traits, file.path) && !(way.merges && file.side),
  );
  if (targets.length === 0) return;
  const target = random.percent(50) ? targets[0] : random.pick(targets);
  const project = random.pick(projects.filter((folder) => target.path.startsWith(folder)));
  hooks.splice(random.below(hooks.length + 1), 0, { ...intruder, project });
  Object.assign(scenario, { intruder, target, savedLine: SAVED + write.flaw(30) });
}

function addKiller(random, scenario) {
  scenario.hooks.splice(random.below(scenario.hooks.length + 1), 0, { ...KILLER, project: '' });
  scenario.isKilled = true;
}

function addLateStager(random, write, scenario) {
  const { way, hooks } = scenario;
  hooks.splice(random.below(hooks.length + 1), 0, { ...LATE_STAGER, project: '' });
  scenario.late = { line: LATE_MARKER + write.flaw(70), isStaged: way.judges === 'index' && random.percent(50) };
}
