// The one description of configs and manifests: it gives the types, drives validation, and is published in schemas/.
// `x-check` names a test in checks.ts that JSON Schema cannot express; `x-error` words the refusal of a value.
import type { Static, TProperties, TSchema } from 'typebox';
import * as Type from 'typebox/type';
import { BUILTIN_IDS, META_IDS } from '../builtins/catalog.ts';
import {
  GIT_STATES,
  HIDEABLE_STATUSES,
  HOOK_TYPES,
  LANGUAGES,
  LEGACY_LANGUAGES,
  LEGACY_STAGES,
  SHELLS,
  STAGES,
} from './names.ts';

const keysOf = <T extends object>(object: T): (keyof T & string)[] => Object.keys(object) as (keyof T & string)[];
const oneOf = <T extends string>(values: readonly T[], options: object = {}) =>
  Type.Unsafe<T>({ type: 'string', enum: values, ...options });
const text = (description: string, options: object = {}) => Type.Optional(Type.String({ description, ...options }));
const flag = (description: string) => Type.Optional(Type.Boolean({ description }));
const list = <T extends TSchema>(item: T, description: string) => Type.Optional(Type.Array(item, { description }));
const table = <T extends TSchema>(value: T, description: string, options: object = {}) =>
  Type.Optional(
    Type.Unsafe<Record<string, Static<T>>>({ type: 'object', additionalProperties: value, description, ...options }),
  );
const forbidden = (reason: string) => Type.Optional(Type.Never({ 'x-error': reason }));

/** Our own keys can also be written with `x-`, which prek ignores without a warning. */
const ownKeys = <T extends TProperties>(keys: T): T => ({
  ...Object.fromEntries(
    Object.entries(keys).map(([key]) => [
      `x-${key}`,
      Type.Optional(Type.Unknown({ description: `Another spelling of \`${key}\`.`, 'x-same-as': key })),
    ]),
  ),
  ...keys,
});

const Stage = oneOf([...STAGES, ...keysOf(LEGACY_STAGES)]);
const Language = oneOf([...LANGUAGES, ...keysOf(LEGACY_LANGUAGES)], { description: 'How the hook is set up and run.' });
const TypeTag = Type.String({ 'x-check': 'type-tag' });
const Glob = Type.String({ 'x-check': 'glob' });
const Globs = Type.Union([Glob, Type.Array(Glob)]);
const Priority = Type.Integer({ minimum: 0 });
const PriorityName = Type.String({ pattern: '^\\S+$', 'x-error': 'a priority name cannot be empty or hold spaces' });
const GroupName = Type.String({
  pattern: '^[^@\\s]\\S*$',
  'x-error': 'a group name cannot be empty, hold spaces or start with `@`',
});
const FileName = Type.String({
  pattern: '^[^/\\\\*?]+$',
  'x-error':
    '`each` takes the plain name of a file, such as `package.json`, with no folder and no glob; `each_in` chooses folders',
});
const FolderGlob = Type.String({ pattern: '[^!]', 'x-error': 'a glob cannot be empty', 'x-check': 'glob' });
const LanguageVersion = Type.Union(
  [
    Type.String(),
    Type.Object(
      {
        request: text('The version to look for.'),
        preference: Type.Optional(oneOf(['only-managed', 'managed', 'system', 'only-system'])),
      },
      { additionalProperties: false },
    ),
  ],
  { description: 'The toolchain version that the hook needs.' },
);
const minimumVersion = text('The oldest prek that can run this.', { 'x-check': 'minimum-version' });
const filePattern = (description: string) =>
  Type.Optional(
    Type.Union([Type.String({ 'x-check': 'regex' }), Type.Object({ glob: Globs }, { additionalProperties: false })], {
      description: `${description} A Python regex, or globs.`,
    }),
  );

const id = Type.String({ description: 'What selectors call the hook.' });
const name = Type.String({ description: 'What the report calls the hook.' });
const entry = Type.String({ description: 'The command to run.' });

const hookOptions = {
  alias: text('A second name for selectors.'),
  description: text('Shown by `prek list` and beside a failure.'),
  args: list(Type.String(), 'Arguments that go between the entry and the file names.'),
  env: table(Type.String(), 'Environment variables for the hook.'),
  shell: Type.Optional(oneOf(SHELLS, { description: 'Run the entry as a script of this shell.' })),
  files: filePattern('Only files that match.'),
  exclude: filePattern('No files that match.'),
  types: list(TypeTag, 'Only files with all of these tags.'),
  types_or: list(TypeTag, 'Only files with one of these tags.'),
  exclude_types: list(TypeTag, 'No files with one of these tags.'),
  include_deleted: flag('Also pass the paths that a commit or a range deletes.'),
  always_run: flag('Run even when no file matches.'),
  pass_filenames: Type.Optional(
    Type.Union([Type.Boolean(), Type.Integer({ minimum: 1 })], {
      description: 'Whether to pass file names, or the most to pass to one process.',
    }),
  ),
  require_serial: flag('Run one process of this hook at a time.'),
  fail_fast: flag('Stop the run if this hook fails.'),
  verbose: flag('Show the output even when the hook passes.'),
  log_file: text("Append the hook's output to this file instead of showing it."),
  stages: list(Stage, 'When the hook runs.'),
  language_version: Type.Optional(LanguageVersion),
  additional_dependencies: list(Type.String(), "Packages to add to the hook's environment."),
  minimum_prek_version: minimumVersion,
  minimum_pre_commit_version: Type.Optional(Type.Unknown({ description: 'Read by pre-commit alone.' })),
};

const stageFixes = flag('Put fixes to staged files into the commit.');

const onlyNew = flag('Fail only for findings that the base, such as `HEAD`, does not have.');

const oneOrMore = <T extends TSchema>(item: T, description: string) =>
  Type.Optional(Type.Union([item, Type.Array(item, { minItems: 1 })], { description }));
const BranchGlob = Type.String({ 'x-check': 'branch' });
const Condition = Type.Object(
  {
    branch: oneOrMore(BranchGlob, 'Globs for the current branch; on a push, for the remote one.'),
    state: oneOrMore(oneOf(GIT_STATES), 'What git is in the middle of.'),
    env: text('A variable that is set, and not empty.', {
      pattern: '^[^\\s=$]+$',
      'x-error': '`env` takes only the name of a variable, such as `CI`',
    }),
    run: text('A shell command that succeeds.', { pattern: '\\S', 'x-error': '`run` cannot be empty' }),
  },
  { additionalProperties: false, minProperties: 1 },
);
const conditions = (description: string) =>
  Type.Optional(Type.Union([Type.Boolean(), Condition, Type.Array(Condition, { minItems: 1 })], { description }));

const scheduling = {
  ...ownKeys({
    stage_fixes: stageFixes,
    timeout: Type.Optional(
      Type.Number({ minimum: 0, description: 'Seconds after which the hook is ended; 0 for never.' }),
    ),
    read_only: flag('The hook writes nothing, so it may run beside others, and under `prek watch`.'),
    hide_untracked: flag('In a commit or a push, set aside the untracked files that pass its filters.'),
    stop_on_error: flag('Start no later hook if this one exits with an error. Changing files is none.'),
    run_on_delete: flag('Also run when a matching file was deleted.'),
    cache: Type.Optional(
      Type.Union([Type.Boolean(), oneOf(['tree'] as const, { 'x-error': 'Use `true`, `false` or `tree`.' })], {
        description:
          'With `true`, do not run the hook again on files that have passed it. With `tree`, a pass lasts while no file of the repository changes.',
      }),
    ),
    cache_inputs: list(
      Type.String({ pattern: '.', 'x-error': 'a glob cannot be empty' }),
      'Globs for the other files that a cached hook reads.',
    ),
    scope: Type.Optional(
      oneOf(['files', 'project'] as const, {
        description: 'With `project`, it gets no file names, and also runs when something that it depends on changes.',
      }),
    ),
    each: oneOrMore(FileName, 'Run the hook in each folder that holds a file of this name.'),
    each_in: oneOrMore(
      FolderGlob,
      'Globs for the folders in which `each` runs the hook. One with `!` leaves folders out.',
    ),
    skip_when: conditions('Skip the hook if all keys of one of these tables hold.'),
    only_when: conditions('Skip the hook unless all keys of one of these tables hold.'),
    severity: Type.Optional(
      oneOf(['error', 'warning'] as const, { description: 'With `warning`, a failure is shown and the run passes.' }),
    ),
    only_new: onlyNew,
    findings: text('How the hook writes its findings: `sarif`, or a Python regex with named groups for each line.', {
      'x-check': 'findings',
    }),
    interactive: flag('Give the hook the terminal to itself.'),
    stdin: flag("Give a `pre-push` or `post-rewrite` hook git's input and arguments, once for the whole event."),
  }),
  stage_fixed: flag("Put fixes to the hook's staged files into the commit, when git runs it."),
  priority: Type.Optional(
    Type.Union([Priority, PriorityName], { description: 'Lower runs earlier; equal priorities run together.' }),
  ),
  groups: list(GroupName, 'Labels for `--group`, `--require-group` and `--no-group`.'),
};

const ManifestHook = Type.Object({ id, name, entry, language: Language, ...hookOptions });
const LocalHook = Type.Object({ ...ManifestHook.properties, ...scheduling });
const RemoteHook = Type.Object({
  id,
  name: Type.Optional(name),
  entry: Type.Optional(entry),
  language: Type.Optional(Language),
  ...hookOptions,
  ...scheduling,
});
const bundledHook = (ids: readonly string[], more: TProperties = {}) =>
  Type.Object({
    ...RemoteHook.properties,
    id: oneOf(ids),
    entry: forbidden('a builtin or meta hook takes no `entry`'),
    language: Type.Optional(oneOf(['system', 'unsupported'])),
    scope: forbidden('a builtin or meta hook checks the files that it is given, and takes no `scope`'),
    interactive: forbidden('a builtin or meta hook starts no program, so it takes no `interactive`'),
    findings: forbidden('a builtin or meta hook starts no program, so it takes no `findings`'),
    stdin: forbidden('a builtin or meta hook starts no program, so it takes no `stdin`'),
    ...more,
  });

const namedRepo = <Name extends string, Hook extends TSchema>(repo: Name, hook: Hook) =>
  Type.Object({
    repo: Type.Literal(repo),
    rev: forbidden(`a \`${repo}\` repo takes no \`rev\``),
    hooks: Type.Array(hook),
  });
const ToolsRepo = Type.Object(
  { repo: Type.Literal('tools'), rev: forbidden('with a `rev`, `tools` is a path'), hooks: Type.Array(RemoteHook) },
  {
    description: 'Programs that the project has installed. With a `rev`, `tools` is a path.',
    not: { required: ['rev'] },
  },
);
const RemoteRepo = Type.Object({
  repo: Type.String({
    description: 'A git URL or path.',
    pattern: '^[^-]',
    'x-error': '`repo` cannot be empty or start with `-`',
    not: { enum: ['local', 'meta', 'builtin'] },
  }),
  rev: Type.String({
    description: 'The tag or commit to use.',
    pattern: '^[^-+:*][^:*]*$',
    'x-error': '`rev` must be a tag, a branch or a commit id',
  }),
  hooks: Type.Array(RemoteHook),
});

const RemoteBase = Type.Object(
  {
    repo: RemoteRepo.properties.repo,
    rev: RemoteRepo.properties.rev,
    path: Type.String({ description: 'The config, from the top of that repository.' }),
  },
  { additionalProperties: false },
);

const tagFilters = { include_tags: Type.Optional(Globs), exclude_tags: Type.Optional(Globs) } satisfies TProperties;
const Update = Type.Object(
  {
    cooldown_days: Type.Optional(Type.Integer({ minimum: 0, maximum: 255 })),
    freeze: flag('Pin commits instead of tags.'),
    ...tagFilters,
    repos: table(Type.Object(tagFilters), 'Tag filters for single repositories.'),
  },
  { description: 'How revisions are updated.' },
);

const repos = <Local extends TSchema, Remote extends TSchema>(localHook: Local, remoteRepo: Remote) =>
  Type.Array(
    Type.Union([
      namedRepo('local', localHook),
      namedRepo('builtin', bundledHook(BUILTIN_IDS)),
      namedRepo('meta', bundledHook(META_IDS, { each: forbidden('a meta hook takes no `each`') })),
      ToolsRepo,
      remoteRepo,
    ]),
    { description: 'Where the hooks come from.' },
  );

const hideStatus = list(oneOf(HIDEABLE_STATUSES), 'Leave hooks with these results out of the text report.');

export const ConfigSchema = Type.Object({
  repos: repos(LocalHook, RemoteRepo),
  files: filePattern('Only files that match, for every hook.'),
  exclude: filePattern('No files that match, for every hook.'),
  fail_fast: flag('Stop the run at the first failure.'),
  hide_status: hideStatus,
  orphan: flag("Keep this project's files from the projects above it."),
  priorities: table(Priority, 'Names for priorities.', { propertyNames: PriorityName }),
  default_stages: list(Stage, 'The stages of hooks that name none.'),
  default_env: table(Type.String(), 'Environment variables for every hook.'),
  default_language_version: table(LanguageVersion, 'The toolchain version for each language.', {
    propertyNames: Language,
  }),
  default_install_hook_types: list(oneOf(HOOK_TYPES), 'The git hooks that `prek install` sets up.'),
  ...ownKeys({
    stage_fixes: stageFixes,
    only_new: onlyNew,
    depends_on: list(Type.String(), 'Folders that this project depends on, beyond those that its manifests name.'),
    extends: Type.Optional(
      Type.Union([Type.String(), RemoteBase, Type.Array(Type.Union([Type.String(), RemoteBase]))], {
        description: 'Configs to build on: paths relative to this one, or files of other repositories.',
      }),
    ),
  }),
  update: Type.Optional(Update),
  auto_update: Type.Optional(Update),
  minimum_prek_version: minimumVersion,
  minimum_pre_commit_version: hookOptions.minimum_pre_commit_version,
  ci: Type.Optional(Type.Unknown({ description: 'Read by pre-commit.ci alone.' })),
});

const UnpinnedRepo = Type.Object({ ...RemoteRepo.properties, rev: Type.Optional(RemoteRepo.properties.rev) });

/** For a config that extends another or is extended, and for a personal one. */
export const PartialConfigSchema = Type.Object({
  ...ConfigSchema.properties,
  repos: Type.Optional(repos(RemoteHook, UnpinnedRepo)),
});

/** Both in one, for editors. */
export const PublishedConfigSchema = {
  ...PartialConfigSchema,
  if: { anyOf: [{ required: ['extends'] }, { required: ['x-extends'] }] },
  else: {
    required: ['repos'],
    properties: {
      repos: {
        items: {
          anyOf: [
            { properties: { repo: { enum: ['builtin', 'meta', 'tools'] } } },
            { properties: { repo: { const: 'local' }, hooks: { items: { required: LocalHook.required } } } },
            { required: ['rev'] },
          ],
        },
      },
    },
  },
};

export const UserSettingsSchema = Type.Object({
  hide_status: hideStatus,
  update: Type.Optional(Update),
  auto_update: Type.Optional(Update),
});

export const ManifestSchema = Type.Array(ManifestHook);

export type Config = Static<typeof ConfigSchema>;
export type UserSettings = Static<typeof UserSettingsSchema>;
export type RemoteBase = Static<typeof RemoteBase>;
export type UpdateConfig = Static<typeof Update>;
export type HookConfig = Static<typeof RemoteHook>;
export type Condition = Static<typeof Condition>;
export type HookDefinition = Static<typeof ManifestHook>;
