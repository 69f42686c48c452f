// Names and contents are latin1 strings, a character for a byte, so that a name need not be UTF-8.

/** The line that an editor adds during a run. */
export const SAVED = '<saved>';

/** The file that is staged during a run, and the line that it gets. */
export const LATE = 'late.txt';
export const LATE_MARKER = '<late>';

/** Each line that the user writes holds a marker of its own, by which it can be found after any fix or merge. */
export function markersIn(text) {
  return text.match(/<\w+>/g) ?? [];
}

/** What git would store: no CRs, and no lines that the clean filter strips. */
export function asStored(text) {
  return text.replaceAll('\r\n', '\n').replace(/^OUTPUT.*\n/gm, '');
}

/** A word for sh. */
export function quote(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** For a failure's report. */
export function show(value) {
  return JSON.stringify(value) ?? 'nothing';
}
