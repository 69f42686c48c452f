// A finding is one thing that a hook has against one file.

export type Severity = 'error' | 'warning' | 'note';

/** As a hook words it. Lines and columns count from 1, and `endColumn` is the one after the last. */
export interface Reported {
  /** Absolute, or from the folder in which the hook ran. */
  file: string;
  line?: number | undefined;
  column?: number | undefined;
  endLine?: number | undefined;
  endColumn?: number | undefined;
  rule?: string | undefined;
  message: string;
  /** By default, `error`. */
  severity?: Severity | undefined;
  /** The hook's own lines for it. Without them we write it out, with the `notes`. */
  text?: string | undefined;
  /** The file as that text names it, if not as `file` does. */
  name?: string;
  notes?: (string | undefined)[];
  /** How the tool would mend it. They do not overlap. */
  edits?: Edit[] | undefined;
  /** It stands for any number of faults in its file, as "not formatted" does. */
  coversFile?: boolean;
  /** The file could not be judged at all. */
  isCrash?: boolean;
  /** The tool's fixing form may mend it. */
  isFixable?: boolean;
}

export type Region = Pick<Reported, 'line' | 'column' | 'endLine' | 'endColumn'>;

export interface Edit extends Region {
  text: string;
}

export interface Finding extends Omit<Reported, 'notes' | 'edits' | 'isFixable'> {
  /** From the top of the repository. */
  file: string;
  severity: Severity;
  text: string;
  /** The file as `text` names it. */
  name: string;
  /** A digest of its line's text, or else of all that it covers. */
  source: string;
  /** Digests of the lines around it: of several, and of the nearest two. */
  context: string[];
  /** Set once it has been compared with a base. */
  isNew?: boolean;
}

/** What was made of one process's output. */
export interface Reading {
  findings: Reported[];
  /** The lines that belong to no finding. */
  rest: string[];
  /** Where `rest` is the program's own text, those of its lines that tell more than the findings. */
  remarks?: string[];
  /** There was a report, even if it has no finding. */
  hasDocument?: boolean;
  /** The tool stopped early, so there may be more to find. */
  isIncomplete?: boolean;
}

/** How far a hook's findings stand for its failure. */
export interface Coverage {
  /** Why they do not. */
  doubt?: string | undefined;
  /** What a tool printed beside its report, such as a warning about its config. */
  remarks: string[];
  /** Those of a program whose exit codes we do not know. */
  exitCodes: number[];
  /** A warning alone would not have failed the hook. */
  onlyErrorsFail?: boolean;
}

const SEVERITIES: [RegExp, Severity][] = [
  [/^(w|warn|warning|minor|medium|low)$/i, 'warning'],
  [/^(i|n|note|notice|info|information|informational|hint|help|style|none)$/i, 'note'],
];

export function severityOf(word: string | undefined): Severity {
  return SEVERITIES.find(([pattern]) => pattern.test(word ?? ''))?.[1] ?? 'error';
}
