const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });

/** Breaks text into lines that fit a width. A word wider than a line is cut, but never between a letter and its accent. */
export function wrap(text: string, width: number, widthOf: (text: string) => number): string[] {
  const pieces = (word: string) =>
    widthOf(word) <= width ? [word] : Array.from(graphemes.segment(word), ({ segment }) => segment);

  return text.split(/\r\n?|\n/).flatMap((paragraph) => {
    const lines: string[] = [];
    let [line, used] = ['', 0];
    for (const piece of paragraph
      .replace(/[ \t]+/g, ' ')
      .split(/(?<=[ @-])/)
      .flatMap(pieces)) {
      if (line && used + widthOf(piece.trimEnd()) > width) {
        lines.push(line.trimEnd());
        [line, used] = ['', 0];
      }
      line += piece;
      used += widthOf(piece);
    }
    return [...lines, line.trimEnd()];
  });
}
