import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { errorAt } from '../config/source.ts';
import { isProgram, textOrNothing } from '../support/disk.ts';
import { commandOf } from './kit/entry.ts';
import { EXE } from './kit/programs.ts';
import type { Installation, Language } from './language.ts';

const PROFILE = 'profile.R';

// Both scripts get the packages as their arguments, and the environment's folder in PREK_R_HOME.
const CHOOSE_MIRROR = `if ("@CRAN@" %in% getOption("repos")) utils::chooseCRANmirror(ind = 1, local.only = TRUE)
options(renv.consent = TRUE)
wanted <- commandArgs(trailingOnly = TRUE)`;

const WITH_RENV = {
  install: `${CHOOSE_MIRROR}
setwd(Sys.getenv("PREK_R_HOME"))
source("renv/activate.R")
renv::restore(prompt = FALSE)
if (length(wanted)) renv::install(wanted, prompt = FALSE)`,
  profile: `local({
  before <- setwd(Sys.getenv("PREK_R_HOME"))
  suppressWarnings(source("renv/activate.R"))
  setwd(before)
})`,
};

const WITH_LIBRARY = {
  // install.packages only warns of a failure. Versions and remotes are renv's business.
  install: `${CHOOSE_MIRROR}
own <- file.path(Sys.getenv("PREK_R_HOME"), "library")
.libPaths(c(own, .libPaths()))
add <- function(name, ...) {
  install.packages(..., lib = own)
  if (!dir.exists(file.path(own, name))) stop("cannot install ", name, call. = FALSE)
}
for (item in wanted) {
  description <- file.path(item, "DESCRIPTION")
  if (file.exists(description)) add(read.dcf(description, "Package")[1], item, repos = NULL, type = "source")
  else if (grepl("^[[:alnum:].]+$", item)) add(item, item)
  else {
    if (!requireNamespace("renv", quietly = TRUE)) add("renv", "renv")
    renv::install(item, library = own, prompt = FALSE)
  }
}`,
  profile: `.libPaths(c(file.path(Sys.getenv("PREK_R_HOME"), "library"), .libPaths()))`,
};

export const r: Language = {
  supports: { dependencies: true },

  environment: {
    toolchain: {
      name: 'R',
      programs: ['Rscript'],
      elsewhere: () => [join(process.env.R_HOME ?? '/', 'bin', `Rscript${EXE}`)].filter(isProgram),
    },
    landmark: PROFILE,
    install,
    activate: ({ folder }) => ({
      path: [],
      variables: { PREK_R_HOME: folder, R_PROFILE_USER: join(folder, PROFILE), RENV_PROJECT: undefined },
    }),
  },

  async action(hook, context, environment) {
    const [program, ...words] = await commandOf({ ...hook, args: [] }, context);
    const [script = ''] = words;
    if (program !== 'Rscript' || words.length !== (script === '-e' ? 2 : 1)) {
      const hint = 'Write `Rscript -e EXPRESSION` or `Rscript SCRIPT`, and put the rest in `args`.';
      throw await errorAt(hook.origin, 'entry', `the R hook \`${hook.id}\` cannot have this entry`, hint);
    }
    return [
      ...[environment?.toolchain.program ?? program, '--no-save', '--no-restore', '--no-site-file', '--no-environ'],
      ...(script === '-e' ? words : [resolve(context.hookRepo, script)]),
      ...hook.args,
    ];
  },
};

async function install({ folder, toolchain, dependencies, source, copyOfSource, run }: Installation): Promise<void> {
  const renvFiles = ['renv.lock', 'renv'];
  const usesRenv = source && renvFiles.every((name) => existsSync(join(source, name)));
  if (usesRenv) for (const name of renvFiles) cpSync(join(source, name), join(folder, name), { recursive: true });
  else mkdirSync(join(folder, 'library'));
  const scripts = usesRenv ? WITH_RENV : WITH_LIBRARY;
  const isPackage = source && /^Package:/m.test(textOrNothing(join(source, 'DESCRIPTION')) ?? '');
  const packages = [...dependencies, ...(isPackage ? [copyOfSource()] : [])];
  writeFileSync(join(folder, 'install.R'), `${scripts.install}\n`);
  if (usesRenv || packages.length > 0) {
    // The user's own profile may name their mirror.
    const env = { R_PROFILE_USER: process.env.R_PROFILE_USER };
    await run([toolchain.program, join(folder, 'install.R'), ...packages], { cwd: folder, env });
  }
  writeFileSync(join(folder, PROFILE), `${scripts.profile}\n`);
}
