import { times } from '../../test/helpers/random.js';

/** Writes versions of files as the user would. A flaw is an ending of a line that one of the hooks objects to. */
export class Writer {
  #count = 0;

  /** `percent` of the lines that get staged or committed have one of `flaws`. Every file starts out with `oldFlaw`. */
  constructor(random, flaws, percent, oldFlaw) {
    Object.assign(this, { random, flaws, percent, oldFlaw });
  }

  /** Long enough that two edits may or may not overlap. */
  file() {
    const lines = times(7, (i) => this.#marker() + (i === 3 ? this.oldFlaw : ''));
    return { lines, mode: this.random.percent(10) ? '755' : '644' };
  }

  /** Its target is missing, so no hook can write through it. */
  link() {
    return { link: this.#marker() };
  }

  /** Adds a line, or replaces one. The first line is left for `spoil`. */
  edit(version, percent = this.percent) {
    const at = 1 + this.random.below(version.lines.length);
    const line = this.#marker() + this.flaw(percent);
    return { ...version, lines: version.lines.toSpliced(at, this.random.below(2), line) };
  }

  /** Unstaged work is often flawed, so that a hook that sees it gives another verdict. */
  draft(version) {
    return this.edit(version, 50);
  }

  /** A change that a fixer may undo altogether. */
  spoil(version) {
    return { ...version, lines: version.lines.with(0, version.lines[0] + (this.flaw(100) || ' ')) };
  }

  /** Adds a line that the clean filter keeps out of git. */
  output(version) {
    return { ...version, lines: [...version.lines, `OUTPUT ${this.#marker()}`] };
  }

  flaw(percent) {
    return this.flaws.length > 0 && this.random.percent(percent) ? this.random.pick(this.flaws) : '';
  }

  #marker() {
    return `<${++this.#count}>`;
  }
}
