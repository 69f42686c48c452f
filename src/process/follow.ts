import { closeSync, openSync, readSync } from 'node:fs';
import type { Capture, OutputListener } from './capture.ts';

const POLL_MS = 50;
const CHUNK_BYTES = 2 ** 20;

/** Where there are no pipes, output goes to a file, which is read as it grows. */
export function followed(capture: Capture, path: string, listener: OutputListener): Capture {
  const reader = openSync(path, 'r');
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let told = 0;
  const timer = setInterval(() => {
    const length = readSync(reader, chunk, 0, CHUNK_BYTES, told);
    told += length;
    if (length > 0) listener(Buffer.from(chunk.subarray(0, length)));
  }, POLL_MS);
  return {
    ...capture,
    async finish() {
      clearInterval(timer);
      closeSync(reader);
      const output = await capture.finish();
      listener(output.subarray(told));
      return output;
    },
  };
}
