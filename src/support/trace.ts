import { redact } from './redact.ts';

let sinks: ((line: string) => void)[] = [];

export function addTraceSink(sink: (line: string) => void): void {
  sinks = [...sinks, sink];
}

/** Records a step for `--log-file` and `-vv`. The message is only built when someone listens. */
export function trace(message: () => string): void {
  for (const sink of sinks) sink(`${new Date().toISOString()} ${redact(message())}\n`);
}
