// The system and the interpreters. A CI matrix varies just these, so one job's pass says nothing about the next.
import { basename } from 'node:path';
import { condaRecordsOf, interpreterOf } from '../ecosystems/installed/places.ts';
import { trueFolder } from '../support/paths.ts';
import { type Entry, type Fingerprint, type Part, partOf, unstamped } from './part.ts';
import type { Snapshot } from './snapshot.ts';

/** `programs` are those that the hook's command names. */
export function machinePart(programs: string[], env: NodeJS.ProcessEnv, snapshot: Snapshot): Part {
  const facts = [`${process.platform} ${process.arch}`, `Node ${Number.parseInt(process.versions.node, 10)}`];
  const interpreters = programs.flatMap((program) => interpreterOf(trueFolder(program), env)).map(trueFolder);
  // Our own Node has its version among the facts.
  const others = [...new Set(interpreters)].filter((path) => path !== trueFolder(process.execPath));
  return partOf('machine', [
    ...facts.map((fact): Entry => [fact, unstamped(fact)]),
    ...others.map((path): Entry => [basename(path), interpreterPrint(path, snapshot)]),
  ]);
}

/** conda writes the place of an environment into its programs, so its records stand for their bytes. */
function interpreterPrint(path: string, snapshot: Snapshot): Fingerprint {
  const [versions] = condaRecordsOf(path).map((folder) => snapshot.packagesIn(folder).id);
  return versions ? unstamped(versions) : snapshot.printOf(path);
}
