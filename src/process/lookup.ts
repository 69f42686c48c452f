// Resolves host names in a process of its own. Node cannot take such a question back, and does not exit until the name
// server has answered or the system has given up, which takes ten seconds or more.
import { execFile } from 'node:child_process';
import type { LookupAddress, LookupOptions } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { promisify } from 'node:util';
import { remember } from '../support/collections.ts';

const SCRIPT = `require('node:dns').lookup(...JSON.parse(process.argv[1]), (error, all) =>
  console.log(JSON.stringify({ code: error?.code, all })))`;

/** It asks once for each host, however many connections are made, and stops asking at the signal. */
export function abortableLookup(signal: AbortSignal): LookupFunction {
  const answers = new Map<string, Promise<LookupAddress[]>>();
  return (host, options, done) => {
    remember(answers, host, () => addressesOf(host, options, signal)).then(
      (all) => (options.all ? done(null, all) : done(null, all[0]?.address ?? '', all[0]?.family)),
      (error) => done(error, ''),
    );
  };
}

async function addressesOf(
  host: string,
  { family, hints }: LookupOptions,
  signal: AbortSignal,
): Promise<LookupAddress[]> {
  const question = JSON.stringify([host, { family, hints, all: true }]);
  // Either would only make it start more slowly.
  const env = { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', SCRIPT, question], {
    env,
    signal,
    windowsHide: true,
  });
  const { code, all } = JSON.parse(stdout) as { code?: string; all?: LookupAddress[] };
  if (code || !all) throw Object.assign(new Error(`cannot resolve ${host}`), { code });
  return all;
}
