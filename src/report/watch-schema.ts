// The lines of `prek watch --output-format json`. It gives the types, and is published as schemas/watch.json.
import type { Static, TProperties } from 'typebox';
import * as Type from 'typebox/type';
import { FindingSchema, OnlyNewSchema } from './record-schema.ts';

const event = <Name extends string, Keys extends TProperties>(type: Name, description: string, keys: Keys) =>
  Type.Object({ type: Type.Literal(type), ...keys }, { description });
const key = Type.String({ description: 'Names one hook of one project in every round.' });
const remark = { message: Type.String(), hint: Type.Optional(Type.String()) };

export const WatchRecordSchema = Type.Union(
  [
    event('state', 'A round starts with `checking`. Unless a save cuts it short, it ends with `idle`.', {
      state: Type.Enum(['checking', 'idle', 'shelved', 'abandoned'], {
        description: 'In the last two it is paused, since a run has set files aside, or was killed while it had.',
      }),
    }),
    event('planned', 'An earlier verdict stands only if its key is among these.', {
      keys: Type.Array(key),
      left_out: Type.Array(
        Type.Object({ id: Type.String(), reason: Type.Enum(['may-write', 'interactive', 'not-installed', 'wrote']) }),
      ),
      changed_files: Type.Integer(),
    }),
    event('verdict', 'It replaces any earlier one with its key.', {
      key,
      project: Type.String({ description: 'Relative to the workspace root, which is `.`.' }),
      id: Type.String(),
      status: Type.Enum(['passed', 'cached', 'failed', 'warned']),
      files: Type.Array(Type.String(), { description: 'What the hook was given, from the top of the repository.' }),
      findings: Type.Array(FindingSchema),
      only_new: Type.Optional(OnlyNewSchema),
      output: Type.String({ description: 'Empty unless it failed or warned.' }),
    }),
    event('problem', "Follows a verdict for each finding that is not old, for an editor's regex.", {
      text: Type.String({
        description: '`FILE:LINE:COLUMN: LEVEL: MESSAGE [HOOK/RULE]`, with nothing that JSON escapes.',
      }),
    }),
    event('warning', 'A round repeats those that still hold.', remark),
    event('error', 'Nothing can be checked until the next `planned`, as with a broken config.', remark),
  ],
  { description: 'Later releases may add types and keys.' },
);

export type WatchRecord = Static<typeof WatchRecordSchema>;
