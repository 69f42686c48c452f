// The type checker fails here when a schema gains a key that the library's types lack, or the other way round.
import type * as names from '../config/names.ts';
import type * as schema from '../config/schema.ts';
import type { FindingRecord, HookRecord } from '../report/record-schema.ts';
import type { Config, ConfigHook, ManifestHook, Stage } from './config-types.ts';
import type { Finding, HookReport } from './run-types.ts';

type Difference<A, B> = Exclude<A, B> | Exclude<B, A>;
type None<T extends never> = T;

export type Agreement = [
  None<Difference<keyof Config, keyof schema.Config>>,
  None<Difference<keyof ConfigHook, keyof schema.HookConfig>>,
  None<Difference<keyof ManifestHook, keyof schema.HookDefinition>>,
  None<Difference<keyof HookReport, keyof HookRecord>>,
  None<Difference<keyof Finding, keyof FindingRecord>>,
  None<Difference<Stage, names.Stage>>,
];
