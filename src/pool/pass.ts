// One pass over some files with a chain of inspectors. The main thread and the workers run this same function.

import { createHash } from 'node:crypto';
import { isAbsolute } from 'node:path';
import type { Fault, Inspect } from '../builtins/builtin.ts';
import { builtinById } from '../builtins/catalog.ts';
import type { Content } from '../builtins/kit/content.ts';
import { aboutFile, faultOf } from '../builtins/kit/faults.ts';
import type { Reported } from '../findings/finding.ts';
import { hashOf } from '../support/digest.ts';
import { errorCode, reasonOf } from '../support/errors.ts';
import { WorkingFile } from './working-file.ts';

/** Which hooks want a file is kept as bits of one number. */
export const MAX_CHAIN_LENGTH = 30;

const ONE_SHOT_BYTES = 2 ** 20;

/** In each number, bit `i` is about hook `i`. */
export interface FileWork {
  name: string;
  wanted: number;
  /** These hooks are known to pass the bytes with this digest. */
  passed?: { hooks: number; digest: number[] };
}

export interface PassHook {
  builtin: string;
  options: unknown;
  /** Its fixes are reported, and not made. */
  onlyChecks?: boolean | undefined;
  /** For the hook of pre-commit-hooks. */
  standsIn?: boolean | undefined;
}

export interface Pass {
  directory: string;
  hooks: PassHook[];
  files: FileWork[];
  wantsDigests: boolean;
  /** Its first byte is set when the run is interrupted. */
  stop: Uint8Array;
  /** The folder in which the run notes where it has temporary files. */
  notes: string;
}

export interface FileReport {
  hook: number;
  file: string;
  message: string;
  /** None if the file was only fixed. */
  findings?: Reported[] | undefined;
  modified: boolean;
}

export interface PassResult {
  reports: FileReport[];
  /** If wanted, the words of each file's digest, in order. */
  digests: number[];
  bytesRead: number;
  /** How many files were dealt with. The rest are untouched. */
  done: number;
}

/** The main thread must stay free to answer signals, so it gives up on slow work. */
export interface MainThreadLimits {
  maxBytes: number;
  /** Throws `TooSlow` when the inspection takes too long. */
  limit<T>(inspect: () => T): T;
}

export class TooSlow extends Error {}

interface Outcome {
  reports: FileReport[];
  digest: number[];
}

export async function runPass(pass: Pass, limits?: MainThreadLimits): Promise<PassResult> {
  // Some inspectors load a parser.
  const wanted = pass.files.reduce((hooks, file) => hooks | file.wanted, 0);
  const inspectors = await Promise.all(
    pass.hooks.map((hook, i) => (wanted & (1 << i) ? makeInspector(hook) : passAll)),
  );
  const mayHang = limits && pass.hooks.some(({ builtin }, i) => wanted & (1 << i) && builtinById(builtin).mayHang);
  const walk = new Walk(pass, inspectors, limits?.maxBytes ?? Number.POSITIVE_INFINITY);
  try {
    // A watch costs more than most files do, so many share one. A write must not be cut short, and gets none.
    while (walk.hasNext) {
      const unsaved = mayHang ? limits.limit(() => walk.untilFix()) : walk.untilFix();
      if (unsaved) walk.save(unsaved);
    }
  } catch (error) {
    if (!(error instanceof TooSlow)) throw error;
  } finally {
    walk.closeFile();
  }
  const { outcomes, bytesRead } = walk;
  return {
    reports: outcomes.flatMap(({ reports }) => reports),
    digests: pass.wantsDigests ? ([] as number[]).concat(...outcomes.map(({ digest }) => digest)) : [],
    bytesRead,
    done: outcomes.length,
  };
}

const passAll: Inspect = () => undefined;

async function makeInspector({ builtin, options }: PassHook): Promise<Inspect> {
  return (await builtinById(builtin).inspector?.(options)) ?? passAll;
}

/** Goes through the files. `untilFix` may be ended at any instant: a file counts only once its outcome is pushed. */
class Walk {
  readonly outcomes: Outcome[] = [];
  bytesRead = 0;
  private working: WorkingFile | undefined;

  constructor(
    private readonly pass: Pass,
    private readonly inspectors: Inspect[],
    private readonly maxBytes: number,
  ) {}

  get hasNext(): boolean {
    return this.outcomes.length < this.pass.files.length && !this.pass.stop[0];
  }

  /** Stops at a file that has fixes to write, and returns its outcome for `save`. */
  untilFix(): Outcome | undefined {
    while (this.hasNext) {
      const outcome = this.inspect(this.pass.files[this.outcomes.length] as FileWork);
      if (this.working?.isChanged) return outcome;
      this.closeFile();
      this.outcomes.push(outcome);
    }
    return undefined;
  }

  save({ reports, digest }: Outcome): void {
    try {
      this.working?.save();
      this.outcomes.push({ reports, digest });
    } catch (error) {
      const unfixed = (report: FileReport): FileReport =>
        report.modified ? failure(report.hook, report.file, `cannot be fixed: ${reasonOf(error)}`) : report;
      this.outcomes.push({ reports: reports.map(unfixed), digest });
    }
    this.closeFile();
  }

  closeFile(): void {
    const { working } = this;
    // Forgotten first: a second close could hit a descriptor that another thread has opened since.
    this.working = undefined;
    working?.close();
  }

  private inspect({ name, wanted, passed }: FileWork): Outcome {
    const { pass, inspectors } = this;
    const digest = [0, 0, 0, 0];
    let working: WorkingFile;
    try {
      working = new WorkingFile(isAbsolute(name) ? name : `${pass.directory}/${name}`, pass.notes, this.checkpoint);
      this.working = working;
      if (working.content.size > this.maxBytes) throw new TooSlow();
      this.bytesRead += working.content.size;
      if (pass.wantsDigests) fillDigest(digest, working.content);
    } catch (error) {
      if (error instanceof TooSlow) throw error;
      const reason = `cannot be read: ${errorCode(error) === 'ENOENT' ? 'it no longer exists' : reasonOf(error)}`;
      const reports = inspectors.flatMap((_, hook) => (wanted & (1 << hook) ? [failure(hook, name, reason)] : []));
      return { reports, digest };
    }

    const known = passed?.digest.every((word, i) => word === digest[i]) ? passed.hooks : 0;
    const reports: FileReport[] = [];
    for (let hook = 0; hook < inspectors.length; hook++) {
      if (!((working.isChanged ? wanted : wanted & ~known) & (1 << hook))) continue;
      try {
        const fault = inspectOnce(inspectors[hook] as Inspect, name, working, pass.hooks[hook] as PassHook);
        if (!fault) continue;
        const { message, findings, rewrite } = fault;
        reports.push({ hook, file: name, message, findings, modified: Boolean(rewrite) });
      } catch (error) {
        reports.push(failure(hook, name, reasonOf(error)));
      }
    }
    return { reports, digest };
  }

  private readonly checkpoint = (): void => {
    if (this.pass.stop[0]) throw new Error('interrupted');
  };
}

function failure(hook: number, file: string, message: string): FileReport {
  return { hook, file, ...faultOf(aboutFile(file, message, { isCrash: true })), modified: false };
}

function inspectOnce(
  inspect: Inspect,
  file: string,
  working: WorkingFile,
  { onlyChecks, standsIn }: PassHook,
): Fault | undefined {
  const { content } = working;
  const fault = inspect(file, content);
  if (!fault?.rewrite) return fault;
  if (content.isUnfixable(standsIn)) return undefined;
  if (onlyChecks) return fault.ifUnfixed ?? faultOf(aboutFile(file, 'would be fixed', { coversFile: true }));
  working.replaceContent(fault.rewrite);
  return fault;
}

function fillDigest(digest: number[], content: Content): void {
  // A string is much cheaper to make than a buffer.
  const bytes = content.size <= ONE_SHOT_BYTES ? hashOf('sha256', content.whole(), 'binary') : hashInBlocks(content);
  for (let at = 0; at < digest.length * 4; at++) digest[at >> 2] = (digest[at >> 2] ?? 0) * 256 + bytes.charCodeAt(at);
}

function hashInBlocks(content: Content): string {
  const hash = createHash('sha256');
  for (const block of content.blocks()) hash.update(block);
  return hash.digest('binary');
}
