// Checks one project, and writes nothing but its incremental state.

import { randomUUID } from 'node:crypto';
import { copyFileSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { indexListing } from '../git/index-listing.ts';
import { untrackedFiles } from '../git/listings.ts';
import { DAY_MS } from '../support/clock.ts';
import { digest } from '../support/digest.ts';
import { isFile, isOlder, namesIn, removeFile, statOrNothing } from '../support/disk.ts';
import { whenFree } from '../support/held-files.ts';
import { filesRead } from './build-info.ts';
import { installedFor } from './packages.ts';
import type { Project } from './projects.ts';
import type { Session, Verdict } from './session.ts';

const JAVASCRIPT = /\.([cm]?js|jsx)$/;

/** `place` tells where a path of the work tree is for tsc. */
export async function check(session: Session, project: Project, place = (path: string) => path): Promise<Verdict> {
  const { program, directory, flags, nested, state, team, run } = session;
  const folder = join(state, `check-${digest([team.compiler, place(project.path), flags])}`);
  const kept = join(folder, await conditionsOf(session, project));
  // A watcher may be checking the same project. The state holds relative paths, so the draft lies beside it.
  const draft = `${kept}.${randomUUID()}.tsbuildinfo`;
  mkdirSync(folder, { recursive: true });
  if (isFile(kept)) copyFileSync(kept, draft);
  else removeOldFiles(folder);

  const { emitDeclarationOnly, assumeChangesOnlyAffectDirectDependencies: skipsDependants } = project.options;
  const argv = [
    ...[program, '--project', place(project.path), '--noEmit', ...flags],
    ...['--incremental', '--tsBuildInfoFile', draft],
    // Before 5.6, it refuses the two together.
    ...(emitDeclarationOnly ? ['--emitDeclarationOnly', 'false'] : []),
    ...(skipsDependants ? ['--assumeChangesOnlyAffectDirectDependencies', 'false'] : []),
    ...nested.flags,
  ];
  try {
    const outcome = await run(argv, place(directory));
    const read = filesRead(draft);
    if (read) whenFree(() => renameSync(draft, kept));
    const own = nested.withoutTheirs(outcome);
    // After a syntax error, tsc checks no types at all. This form reports syntax errors alone.
    const isUnsure = outcome.exitCode !== 0 && own.exitCode === 0 && !/error TS[27]\d{3}:/.test(outcome.output);
    const hasSyntaxError = isUnsure && (await run([...argv, '--listFilesOnly'], place(directory))).exitCode !== 0;
    return { ...(hasSyntaxError ? outcome : own), read: read ?? [] };
  } finally {
    removeFile(draft);
  }
}

/** Those of other conditions, and the drafts of killed runs. */
function removeOldFiles(folder: string): void {
  for (const file of namesIn(folder).map((name) => join(folder, name)))
    if (isOlder(statOrNothing(file), Date.now() - DAY_MS)) removeFile(file);
}

/** What tsc's own state overlooks: some options, and whether a script that has no types is still there. */
async function conditionsOf({ repo }: Session, { config, options, folder }: Project): Promise<string> {
  const takesUntyped = !options.noImplicitAny && !options.allowJs;
  const listed = takesUntyped ? [...(await indexListing(repo)).paths, ...(await untrackedFiles(repo))] : [];
  const scripts = listed.filter((path) => JAVASCRIPT.test(path) && isFile(join(repo.root, path)));
  return digest([config, installedFor(folder), scripts.sort()]);
}
