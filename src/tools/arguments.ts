// Fits a hook's `args` to its row: which form they ask for, and which words each form gets.
import { type Argument, isFlag, readArguments } from './flags.ts';
import type { Tool } from './tool.ts';

/** Flags with which some tool writes even in its checking form. A harmless namesake only costs time. */
const WRITING_FLAG = /^(-[wf]$|--(write|fix|apply|add-noqa|output-file))/;

export class HookArguments {
  private readonly given: Argument[];
  private readonly fix: string[];

  constructor(
    private readonly tool: Tool,
    args: string[],
  ) {
    this.fix = tool.fix ?? [];
    const own = withoutSubcommand(tool.check, withoutSubcommand(this.fix, args));
    this.given = readArguments(tool.flags, passesOnTheRest(tool) ? own : withoutEarlyEnd(own));
  }

  /** A word with which the program would judge nothing. */
  get refused(): string | undefined {
    return this.given.find(({ name, roles }) => roles.includes('refused') && !this.isOwn(name))?.words[0];
  }

  get asksToFix(): boolean {
    return this.given.some((it) => this.isFixing(it) && it.value !== 'false' && !it.roles.includes('listing'));
  }

  get asksToCheck(): boolean {
    return this.given.some((it) => {
      if (it.roles.includes('listing')) return !this.asksToFix;
      if (it.value === 'false') return this.isFixing(it);
      const isOnlyInCheck =
        hasSwitch(this.tool.check, it) &&
        !hasSwitch(this.fix, it) &&
        !it.roles.includes('dropped') &&
        !this.replacesValue(it);
      return it.roles.includes('checking') || isOnlyInCheck || this.isOnlyInFix(negationOf(it.name));
    });
  }

  /** Whether it may write although the row alone would not: in the checking form, or as a tool that has no other. */
  get mayWrite(): boolean {
    const writes = ({ roles, words }: Argument): boolean =>
      roles.length > 0 ? roles.includes('reports') : WRITING_FLAG.test(words[0] ?? '');
    return this.passedOn(false).some(writes) || (!this.tool.fix && this.asksToFix);
  }

  /** Some tools refuse a flag that comes twice, and a `--fix` must not reach the checking form. */
  passedOn(isFixing: boolean): Argument[] {
    const twins = isFixing ? [] : this.given.flatMap(({ name }) => this.tool.checkingTwins?.[name] ?? []);
    const kept = this.given.filter((it) => {
      if (it.roles.some((role) => ['dropped', 'listing', 'waivers'].includes(role)) || isSubcommand(it)) return false;
      if (this.isFixing(it) && !isFixing) return false;
      const repeats = it.words.length === 1 && [this.fix, this.tool.check].some((form) => hasSwitch(form, it));
      return !repeats || this.replacesValue(it);
    });
    const added = twins.filter((twin) => !kept.some(({ name }) => name === twin));
    return [...readArguments(this.tool.flags, [...new Set(added)]), ...kept];
  }

  /** The row's words, less those for which the hook has its own. */
  formBeside(form: string[], isFixing: boolean): string[] {
    const waivers = this.given.filter(({ roles }) => roles.includes('waivers'));
    const names = [...this.passedOn(isFixing), ...waivers].map(({ name }) => name);
    const isReplaced = (word = ''): boolean =>
      // A value that is a setting itself, as in `--config=key=value`, is one of many.
      isFlag(word) && !/=.*=/.test(word) && names.some((name) => [name, negationOf(name)].includes(nameOf(word)));
    const left = form.filter((word, at) => !isReplaced(word) && !(isValue(form, at) && isReplaced(form[at - 1])));
    const subcommand = this.given.find(isSubcommand);
    return subcommand && left.length > 0 ? [subcommand.name, ...left.slice(1)] : left;
  }

  private isFixing(it: Argument): boolean {
    return it.roles.includes('fixing') || this.isOnlyInFix(it.name);
  }

  private isOnlyInFix(name: string): boolean {
    return isFlag(name) && this.fix.includes(name) && !this.tool.check.some((word) => nameOf(word) === name);
  }

  private isOwn(name: string): boolean {
    return [...this.fix, ...this.tool.check].includes(name);
  }

  /** As `--format json` does, beside a row's `--format text`. */
  private replacesValue(it: Argument): boolean {
    const { name } = it;
    const hasValue = (form: string[]): boolean => form.includes(name) && isValue(form, form.indexOf(name) + 1);
    return this.given[this.given.indexOf(it) + 1]?.name === '' && [this.fix, this.tool.check].some(hasValue);
  }
}

/** Whether a `--` leads to the flags of another program, as Cargo's does, and not to files. */
function passesOnTheRest({ scope, lastArgs = [] }: Tool): boolean {
  return scope === 'project' || lastArgs.slice(0, -1).includes('--');
}

/** A `--` before further flags, as npm's scripts need it, would make files of them. One at the end is ours to add. */
function withoutEarlyEnd(args: string[]): string[] {
  const lastFlag = args.findLastIndex(isFlag);
  const end = args.slice(0, args.findLastIndex((word) => word !== '--') + 1).lastIndexOf('--');
  return args.filter((word, at) => word !== '--' || (at > lastFlag && at === end));
}

/** What `args` need, for the row to judge as the program does with these words alone. */
export function waiversFor({ flags }: Tool, words: string[]): string[] {
  return flags?.waivers?.filter((waiver) => !words.includes(negationOf(waiver))) ?? [];
}

function withoutSubcommand(form: string[], args: string[]): string[] {
  const differs = args.findIndex((word, at) => word !== form[at] || isFlag(word));
  return differs < 0 ? [] : args.slice(differs);
}

function isSubcommand({ name }: Argument): boolean {
  return name !== '' && !isFlag(name);
}

function hasSwitch(form: string[], { name, value = 'true' }: Argument): boolean {
  return isFlag(name) && value === 'true' && form.includes(name);
}

function isValue(form: string[], at: number): boolean {
  return /^-[^=]+$/.test(form[at - 1] ?? '') && /^[^-]/.test(form[at] ?? '');
}

function nameOf(word: string): string {
  return word.replace(/=.*/s, '');
}

function negationOf(name: string): string {
  return name.startsWith('--no-') ? name.replace('no-', '') : name.replace(/^--/, '--no-').replace(/^-\w.*/, '');
}
