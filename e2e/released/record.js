// node e2e/released/record.js PREK FORMAT COMMAND...
// Kills each command of kills.js, as run by the built `PREK` of a release, and writes journal-FORMAT.json.
import { writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { execa } from 'execa';
import { Sandbox } from '../helpers/sandbox.js';
import { describeTree } from '../helpers/tree.js';
import { KILLS } from './kills.js';

const [prek, format, ...commands] = process.argv.slice(2);
const records = {};
const cleanups = [];
for (const command of commands) {
  const box = await KILLS[command](new Sandbox({ onTestFinished: (step) => cleanups.push(step) }));
  const running = execa(process.execPath, [prek, ...command.split(' ')], box.options());
  while (!box.exists('../paused')) await setTimeout(50);
  running.kill('SIGKILL');
  box.write({ '../resume': '' });
  await running;
  // For the file that tells when it died.
  await setTimeout(500);
  await box.sh('git ls-files --stage -z staged.txt >../entry');
  const record = {
    workTree: describeTree(box.root),
    shelves: describeTree(box.path('.git/prek/shelves')),
    entry: box.read('../entry'),
  };
  const text = JSON.stringify(record).replaceAll(box.root, '<root>');
  records[command] = JSON.parse(text.replace(/(\d{13}\.\d{4})\.\d+-\w+-\w+/g, '$1.1-1-gone'));
}
for (const step of cleanups) await step();
writeFileSync(new URL(`journal-${format}.json`, import.meta.url), `${JSON.stringify(records, null, 2)}\n`);
