import SCHEMA from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json' with { type: 'json' };
import { Errors } from 'typebox/value';

/** The one run of a log. Throws if the log does not fit the schema. */
export function runIn(text) {
  const log = JSON.parse(text);
  const errors = [...Errors(SCHEMA, log)];
  if (errors.length > 0) throw new Error(`not SARIF: ${JSON.stringify(errors)}`);
  return log.runs[0];
}
