import { pathRound } from 'd3';
import { escapeXml } from '../base/display/escape';
import { FONT_FAMILY, FONT_SIZE, HATCH_STEP } from './surface';
import type { Box, Cells, PathStyle, Pen, Surface, TextStyle } from './surface';

const ANCHORS = { left: undefined, center: 'middle', right: 'end' };

type Attributes = Record<string, string | number | undefined>;

function element(name: string, attributes: Attributes, content?: string): string {
  let text = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    text += ` ${key}="${typeof value === 'number' ? Math.round(value * 100) / 100 : escapeXml(value)}"`;
  }
  return content === undefined ? `${text}/>` : `${text}>${content}</${name}>`;
}

function colorOf(pixel: number): string {
  return `#${[0, 8, 16].map((shift) => ((pixel >> shift) & 0xff).toString(16).padStart(2, '0')).join('')}`;
}

/** No font is at hand, so widths are guessed, on the wide side of common sans-serif faces. */
function guessWidth(character: string): number {
  if (/[ijlI.,:;|!' /()[\]]/.test(character)) return 0.34;
  if (/[mwMW@%…]/.test(character) || character > '\u2e7f') return 1;
  return /[A-Z]/.test(character) ? 0.72 : /[frt-]/.test(character) ? 0.42 : 0.63;
}

/** Collects a drawing as a self-contained SVG document. */
export class SvgSurface implements Surface {
  readonly density = 1;
  private readonly parts: string[] = [];
  private readonly hatches = new Map<string, string>();
  private clips = 0;

  rect(x: number, y: number, width: number, height: number, fill: string, opacity?: number): void {
    if (width > 0 && height > 0) this.parts.push(element('rect', { x, y, width, height, fill, opacity }));
  }

  hatch(x: number, y: number, width: number, height: number, color: string): void {
    if (!this.hatches.has(color)) this.hatches.set(color, `hatch${this.hatches.size}`);
    this.rect(x, y, width, height, `url(#${this.hatches.get(color)})`);
  }

  /** One path for each colour, with equal neighbouring columns joined. */
  cells({ pixels, columns, lines }: Cells, box: Box): void {
    const outlines = new Map<number, string>();
    const sameColumns = (a: number, b: number): boolean => {
      for (let at = 0; at < lines * columns; at += columns) if (pixels[at + a] !== pixels[at + b]) return false;
      return true;
    };
    for (let left = 0, right = 1; left < columns; left = right++) {
      while (right < columns && sameColumns(left, right)) right++;
      for (let top = 0, bottom = 1; top < lines; top = bottom++) {
        const pixel = pixels[top * columns + left];
        while (bottom < lines && pixels[bottom * columns + left] === pixel) bottom++;
        if (pixel !== 0) outlines.set(pixel, `${outlines.get(pixel) ?? ''}M${left} ${top}H${right}V${bottom}H${left}z`);
      }
    }
    const paths = [...outlines].map(([pixel, d]) => element('path', { fill: colorOf(pixel), d }));
    const transform = `translate(${box.x} ${box.y}) scale(${box.width / columns} ${box.height / lines})`;
    this.parts.push(element('g', { transform, 'shape-rendering': 'crispEdges' }, paths.join('')));
  }

  path(trace: (pen: Pen) => void, { stroke, fill = 'none', width, opacity, dashed }: PathStyle): void {
    const pen = pathRound(2);
    trace(pen);
    const d = pen.toString();
    const dashes = dashed ? '3 3' : undefined;
    if (d)
      this.parts.push(element('path', { d, stroke, fill, opacity, 'stroke-width': width, 'stroke-dasharray': dashes }));
  }

  text(text: string, x: number, y: number, { color, size, bold, align = 'left' }: TextStyle): void {
    const attributes = {
      x,
      // Not every SVG reader knows `dominant-baseline`.
      y: y + (size ?? FONT_SIZE) * 0.36,
      fill: color,
      'font-size': size,
      'font-weight': bold ? 600 : undefined,
      'text-anchor': ANCHORS[align],
    };
    if (text) this.parts.push(element('text', attributes, escapeXml(text)));
  }

  measure(text: string): number {
    let width = 0;
    for (const character of text) width += guessWidth(character);
    return width * FONT_SIZE;
  }

  clipped({ x, y, width, height }: Box, draw: () => void): void {
    const id = `clip${this.clips++}`;
    this.parts.push(
      element('clipPath', { id }, element('rect', { x, y, width, height })),
      `<g clip-path="url(#${id})">`,
    );
    draw();
    this.parts.push('</g>');
  }

  /** A browser shows the title when the pointer rests on what is drawn. */
  titled(title: string, draw: () => void): void {
    this.parts.push(`<g>${element('title', {}, escapeXml(title))}`);
    draw();
    this.parts.push('</g>');
  }

  finish(width: number, height: number, title: string): string {
    const side = HATCH_STEP / Math.SQRT2;
    const patterns = [...this.hatches].map(([fill, id]) =>
      element(
        'pattern',
        { id, width: side, height: side, patternUnits: 'userSpaceOnUse', patternTransform: 'rotate(45)' },
        element('rect', { width: 1.2, height: side, fill }),
      ),
    );
    const content = [
      '',
      element('title', {}, escapeXml(title)),
      element('defs', {}, patterns.join('')),
      ...this.parts,
      '',
    ];
    const root = {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      'font-family': FONT_FAMILY,
      'font-size': FONT_SIZE,
      'stroke-linejoin': 'round',
    };
    return `<?xml version="1.0" encoding="UTF-8"?>\n${element('svg', root, content.join('\n'))}\n`;
  }
}
