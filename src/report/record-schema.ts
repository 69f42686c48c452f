// The JSON report. It gives the types, and is published as schemas/report.json.
import type { Static } from 'typebox';
import * as Type from 'typebox/type';

const position = (description: string) => Type.Optional(Type.Integer({ minimum: 1, description }));

export const FindingSchema = Type.Object({
  file: Type.String({ description: 'Relative to the top of the repository.' }),
  line: position('Absent if it is about the whole file.'),
  column: position('As the tool counts it, but from 1.'),
  end_line: position('Its last line.'),
  end_column: position('The column after its last.'),
  rule: Type.Optional(Type.String()),
  message: Type.String(),
  severity: Type.Enum(['error', 'warning', 'note'], { description: "The tool's own, whatever the hook's verdict." }),
  is_new: Type.Optional(Type.Boolean({ description: 'Set if it was compared with a base.' })),
});

export const OnlyNewSchema = Type.Object(
  {
    base: Type.Optional(Type.String({ description: 'Absent, like the counts, if there was no comparison.' })),
    new: Type.Optional(Type.Integer()),
    old: Type.Optional(Type.Integer()),
    mended: Type.Optional(Type.Integer()),
    unsure: Type.Optional(Type.String({ description: 'Why the hook fails, whatever its findings.' })),
  },
  { description: 'Set if a hook with `only_new` would have failed without it.' },
);

const HookRecordSchema = Type.Object({
  project: Type.String({ description: 'Relative to the workspace root, which is `.`.' }),
  id: Type.String(),
  alias: Type.String({ description: 'Empty if the hook has none.' }),
  name: Type.String(),
  status: Type.Enum(['passed', 'cached', 'failed', 'skipped', 'dry-run']),
  severity: Type.Optional(
    Type.Literal('warning', { description: 'Set if the hook failed, and that does not fail the run.' }),
  ),
  skip_reason: Type.Optional(
    Type.Enum(['no-files', 'selector', 'condition', 'cancelled'], {
      description: '`cancelled`: `fail_fast` or an error ended the run first.',
    }),
  ),
  reason: Type.Optional(
    Type.String({ description: 'Why a hook with `scope: project` ran, or a condition skipped one, in words.' }),
  ),
  exit_code: Type.Integer({ description: 'A hook that modified files has failed even with 0.' }),
  timed_out: Type.Boolean(),
  duration_ms: Type.Integer(),
  output: Type.String({ description: 'Both streams, trimmed and without terminal codes.' }),
  modified_files: Type.Array(Type.String(), { description: 'Relative to the top of the repository.' }),
  findings: Type.Array(FindingSchema),
  only_new: Type.Optional(OnlyNewSchema),
});

const HookDetailsSchema = Type.Object({
  place: Type.Integer({ description: 'In the report of all the shards.' }),
  number: Type.Optional(Type.Integer({ description: 'The same in every shard. Absent if it has no work in any.' })),
  description: Type.Optional(Type.String()),
  severity: Type.Enum(['error', 'warning']),
  verbose: Type.Boolean(),
  config: Type.String({ description: "Its project's, relative to the top of the repository." }),
  timeout_ms: Type.Optional(Type.Number({ description: 'Set if it timed out.' })),
  identities: Type.Array(Type.String(), { description: 'One for each finding.' }),
});

const RunDetailsSchema = Type.Object(
  {
    exit_code: Type.Integer(),
    is_diff_undone: Type.Boolean(),
    errors: Type.Array(Type.String(), { description: 'Those of `warnings` that fail the run.' }),
    hooks: Type.Array(HookDetailsSchema, { description: 'One for each of `hooks`.' }),
  },
  { description: 'What `prek util merge-reports` needs for the other formats. Any release may change it.' },
);

export const RunRecordSchema = Type.Object({
  version: Type.Literal(1),
  commit: Type.Optional(
    Type.String({ description: 'Absent before the first commit, or if an error came before the plan.' }),
  ),
  plan: Type.Optional(
    Type.String({ description: 'Equal for the shards of one run. Absent if an error came before it.' }),
  ),
  shard: Type.Optional(Type.String({ pattern: '^[1-9][0-9]*/[1-9][0-9]*$', description: 'A whole run is `1/1`.' })),
  passed: Type.Boolean(),
  duration_ms: Type.Integer(),
  hooks: Type.Array(HookRecordSchema, { description: 'In report order.' }),
  warnings: Type.Array(Type.String()),
  diff: Type.Optional(Type.String({ description: 'From `--check` or `--show-diff-on-failure`.' })),
  error: Type.Optional(Type.String({ description: 'What ended the run early.' })),
  details: Type.Optional(RunDetailsSchema),
});

export type FindingRecord = Static<typeof FindingSchema>;
export type HookRecord = Static<typeof HookRecordSchema>;
export type RunRecord = Static<typeof RunRecordSchema>;
export type HookDetails = Static<typeof HookDetailsSchema>;
/** As this release writes it. */
export type DetailedRecord = RunRecord & Required<Pick<RunRecord, 'shard' | 'details'>>;
