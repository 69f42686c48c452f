// The deputy's own process. It ends with its channel, and so never outlives the run.
import { spawn } from 'node:child_process';
import { closeSync, constants, openSync } from 'node:fs';
import type { Order, Reply } from './deputy.ts';
import { startProcess } from './start.ts';

const reply = (message: Reply): unknown => process.send?.(message, () => {});

process.on('message', async ({ id, request, output }: Order) => {
  const fd = openSync(output, constants.O_WRONLY | constants.O_NOCTTY);
  const { pid, ending } = startProcess(spawn, request, fd);
  closeSync(fd);
  reply({ id, pid });
  reply({ id, ending: await ending });
});
process.on('disconnect', () => process.exit());
reply({ id: 0 });
