// Splitting a text, or replacing in it, takes tens of bytes for each part. Long texts are therefore taken in pieces.

const PIECE_LENGTH = 2 ** 16;

/** Each piece is whole lines. The line break between two pieces is in neither. */
export function* linePieces(text: string): Generator<string> {
  for (let start = 0; start <= text.length; ) {
    const next = text.indexOf('\n', start + PIECE_LENGTH);
    const end = next < 0 ? text.length : next;
    yield text.slice(start, end);
    start = end + 1;
  }
}

/** Each piece is whole characters, and short even if a line is not. */
export function* slices(text: string): Generator<string> {
  for (let start = 0; start < text.length; ) {
    const end = start + PIECE_LENGTH + Number((text.codePointAt(start + PIECE_LENGTH - 1) ?? 0) > 0xffff);
    yield text.slice(start, end);
    start = end;
  }
}

/** Joins short pieces, so that each is worth a write. */
export function* gathered(pieces: Iterable<string>): Generator<string> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < PIECE_LENGTH) continue;
    yield text;
    text = '';
  }
  if (text) yield text;
}
