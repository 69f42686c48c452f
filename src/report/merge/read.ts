// One job's JSON report.
import { Errors } from 'typebox/value';
import { decodeConfig } from '../../config/decode.ts';
import { PrekError, reasonOf } from '../../support/errors.ts';
import { allowPipe, readRegularFile } from '../../support/read.ts';
import { type DetailedRecord, type RunRecord, RunRecordSchema } from '../record-schema.ts';

export interface ShardReport {
  /** As the user named it. */
  path: string;
  record: DetailedRecord;
}

const HOW_TO_WRITE = 'Give the files that `prek run --shard I/N --report json=FILE` wrote, with this release of prek.';

export function readReport(path: string): ShardReport {
  const refuse = (reason: string, hint = HOW_TO_WRITE): PrekError => new PrekError(`\`${path}\` ${reason}`, { hint });
  const text = decodeConfig(path, bytesOf(path));
  if (text.trim() === '')
    throw refuse('is empty', 'Its job was stopped before the end of the run. Run that job again.');
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw refuse(`is not JSON: ${reasonOf(error)}`);
  }
  const [fault] = Errors(RunRecordSchema, value);
  if (fault)
    throw refuse(`is no report of a run: ${fault.instancePath && `\`${fault.instancePath}\` `}${fault.message}`);
  const { shard, details, hooks } = value as RunRecord;
  if (shard === undefined || details?.hooks.length !== hooks.length)
    throw refuse('lacks the `shard` or the `details` that a merge needs');
  return { path, record: value as DetailedRecord };
}

function bytesOf(path: string): Buffer {
  try {
    allowPipe(path);
    return readRegularFile(path);
  } catch (error) {
    throw new PrekError(`cannot read the report \`${path}\`: ${reasonOf(error)}`, { hint: HOW_TO_WRITE });
  }
}
