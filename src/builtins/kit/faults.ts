import type { Reported } from '../../findings/finding.ts';
import type { Fault, PrintedFinding } from '../builtin.ts';

/** A finding that is printed as `FILE: MESSAGE`, unless `more` has another `text`. */
export function aboutFile(file: string, message: string, more: Partial<Reported> = {}): PrintedFinding {
  return { file, message, ...more, text: more.text ?? `${file}: ${message}` };
}

export function faultOf(...findings: PrintedFinding[]): Fault {
  return { message: findings.map(({ text }) => text).join('\n'), findings };
}
