import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { wrap } from './wrap';

// PDF's built-in fonts stop at Latin-1, which would mangle a name such as Nguyễn.
const fontFile = (name: string) => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

const [ink, grey, navy, hairline, wash] = ['#1b1f24', '#565e69', '#17365d', '#c5cbd3', '#eef1f5'];
const styles = {
  plain: { font: 'regular', size: 9.5, colour: ink },
  strong: { font: 'bold', size: 9.5, colour: ink },
  quiet: { font: 'regular', size: 8.5, colour: grey },
  column: { font: 'bold', size: 8.5, colour: navy },
  heading: { font: 'bold', size: 11, colour: navy },
  title: { font: 'bold', size: 20, colour: navy },
};
type Style = keyof typeof styles;

// In points, on A4.
const [left, width, top, bottom, leading, padding] = [56, 483, 84, 776, 13.5, 5];

/** Text, or text with quieter notes beneath it. */
export type Cell = string | [text: string, ...notes: (string | null | undefined)[]];
export type Fact = [label: string, value: Cell | null | undefined];

interface Column {
  x: number;
  lines: { text: string; style: Style }[];
}

export interface Masthead {
  title: string;
  subtitle: string;
  reference: string;
  office: string;
  printed: string;
}

/** An A4 document that is written from top to bottom, and turns its own pages. */
export class Sheet {
  private readonly pdf: PDFKit.PDFDocument;
  private y = top;

  constructor(private readonly masthead: Masthead) {
    const { title, subtitle, reference, office } = masthead;
    this.pdf = new PDFDocument({
      size: 'A4',
      margin: 0,
      pdfVersion: '1.7',
      lang: 'en-PH',
      displayTitle: true,
      bufferPages: true,
      info: { Title: `${title}, ${reference}`, Author: office, Creator: 'NRoSS Access' },
    })
      .registerFont('regular', fontFile('DejaVuSansCondensed'))
      .registerFont('bold', fontFile('DejaVuSansCondensed-Bold'));
    this.write(title, 'title', left, top);
    this.write(subtitle, 'quiet', left, top + 28);
    this.y += 54;
  }

  heading(text: string): this {
    this.keepTogether(100);
    this.write(text, 'heading', left, this.y + 4);
    this.y += 23;
    return this;
  }

  paragraph(text: Cell, style: Style = 'plain'): this {
    this.flow([this.column(text, style, left, width)]);
    this.y += 9;
    return this;
  }

  /** Labelled values. One without a value is left out. */
  facts(facts: Fact[]): this {
    this.rule(this.y);
    for (const [label, value] of facts) {
      if (value) this.row(this.columns([label, value], [28, 72], ['quiet']), () => this.rule(this.y));
    }
    this.y += 14;
    return this;
  }

  /** `shares` gives each column's title and its share of the width. The titles repeat on every page. */
  table(heading: string, shares: Record<string, number>, rows: Cell[][]): this {
    const [titles, widths] = [Object.keys(shares), Object.values(shares)];
    const head = () => {
      this.pdf.rect(left, this.y, width, leading + 2 * padding).fill(wash);
      this.row(
        this.columns(
          titles,
          widths,
          titles.map(() => 'column'),
        ),
      );
    };
    this.keepTogether(50 + roomFor(this.columns(rows[0] ?? [''], widths))).heading(heading);
    head();
    for (const cells of rows) this.row(this.columns(cells, widths), head);
    this.y += 14;
    return this;
  }

  /** Lines to sign on, side by side, each with a name and a capacity beneath it. */
  signatures(signers: Cell[]): this {
    const pitch = (width + 24) / Math.max(signers.length, 2);
    const columns = signers.map((signer, index) =>
      this.column(signer, 'plain', left + index * pitch, pitch - 24),
    );
    this.keepTogether(42 + heightOf(columns));
    this.y += 36;
    for (const { x } of columns) this.rule(this.y, ink, x, pitch - 24);
    this.y += 6;
    this.flow(columns);
    this.y += 14;
    return this;
  }

  /** Turns the page, unless this much room is left on it. */
  keepTogether(height: number, onNewPage?: () => void): this {
    if (this.y + height <= bottom) return this;
    this.pdf.addPage();
    this.y = top;
    onNewPage?.();
    return this;
  }

  finish(): Promise<Buffer> {
    const { title, reference, office, printed } = this.masthead;
    const { count } = this.pdf.bufferedPageRange();
    const flushRight = (text: string, style: Style, y: number) =>
      this.write(text, style, left + width - this.use(style).widthOfString(text), y);
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page);
      this.write(
        wrap(office, width - 110, (text) => this.use('strong').widthOfString(text))[0] ?? '',
        'strong',
        left,
        46,
      );
      flushRight(reference, 'strong', 46);
      this.rule(64, navy);
      this.rule(790);
      this.write(`${title} · Printed from NRoSS Access on ${printed}`, 'quiet', left, 797);
      flushRight(`Page ${page + 1} of ${count}`, 'quiet', 797);
    }
    this.pdf.end();
    return buffer(this.pdf);
  }

  private row(columns: Column[], onNewPage?: () => void): void {
    this.keepTogether(roomFor(columns), onNewPage);
    this.y += padding;
    this.flow(columns, () => {
      onNewPage?.();
      this.y += padding;
    });
    this.y += padding;
    this.rule(this.y);
  }

  private flow(columns: Column[], onNewPage?: () => void): void {
    while (heightOf(columns) > 0) {
      this.keepTogether(leading, onNewPage);
      const room = Math.floor((bottom - this.y) / leading);
      const height = Math.min(heightOf(columns), room * leading);
      // A cell at a time, so that a screen reader or a copy gets each cell's words in order.
      for (const { x, lines } of columns) {
        for (const [index, { text, style }] of lines.splice(0, room).entries())
          this.write(text, style, x, this.y + (index + 1) * leading - styles[style].size - 3);
      }
      this.y += height;
    }
  }

  private columns(cells: Cell[], shares: number[], looks: Style[] = []): Column[] {
    const span = (some: number[]) => (some.reduce((sum, share) => sum + share, 0) * width) / 100;
    return cells.map((cell, index) => {
      const x = left + span(shares.slice(0, index)) + padding;
      return this.column(
        cell,
        looks[index] ?? 'plain',
        x,
        span(shares.slice(index, index + 1)) - 2 * padding,
      );
    });
  }

  private column(cell: Cell, first: Style, x: number, room: number): Column {
    const lines = [cell].flat().flatMap((part, index) => {
      const style = index === 0 ? first : 'quiet';
      const pdf = this.use(style);
      return part ? wrap(part, room, (text) => pdf.widthOfString(text)).map((text) => ({ text, style })) : [];
    });
    return { x, lines };
  }

  private use(style: Style): PDFKit.PDFDocument {
    return this.pdf.font(styles[style].font, styles[style].size);
  }

  private write(text: string, style: Style, x: number, y: number): void {
    this.use(style).fillColor(styles[style].colour).text(text, x, y, { lineBreak: false });
  }

  private rule(y: number, colour = hairline, x = left, length = width): void {
    this.pdf
      .moveTo(x, y)
      .lineTo(x + length, y)
      .lineWidth(0.6)
      .stroke(colour);
  }
}

function heightOf(columns: Column[]): number {
  return Math.max(...columns.map(({ lines }) => lines.length)) * leading;
}

/** A row moves to the next page whole, unless that could leave half a page empty. */
function roomFor(row: Column[]): number {
  return 2 * padding + (heightOf(row) < (bottom - top) / 2 ? heightOf(row) : 3 * leading);
}
