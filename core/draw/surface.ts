export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface TextStyle {
  color: string;
  /** The default is `FONT_SIZE`. */
  size?: number;
  bold?: boolean;
  align?: 'left' | 'center' | 'right';
}

export interface PathStyle {
  stroke?: string;
  fill?: string;
  width?: number;
  opacity?: number;
  dashed?: boolean;
}

/** What a canvas and a d3 path both can do. */
export type Pen = Pick<CanvasPath, 'moveTo' | 'lineTo' | 'bezierCurveTo' | 'rect' | 'arc' | 'closePath'>;

/** A small image of flat cells, line by line from the top. A cell is a `pixelOf` some colour, or 0 for nothing. */
export interface Cells {
  pixels: Int32Array;
  columns: number;
  lines: number;
}

export const FONT_SIZE = 11;
export const FONT_FAMILY = `'Inter Variable', Inter, system-ui, sans-serif`;
/** Hatching is lines that rise to the right, this far apart. */
export const HATCH_STEP = 6;

/** Where a chart is drawn: the screen or an SVG file. Lengths are CSS pixels. */
export interface Surface {
  /** Device pixels for each CSS pixel. */
  readonly density: number;
  rect(x: number, y: number, width: number, height: number, color: string, opacity?: number): void;
  hatch(x: number, y: number, width: number, height: number, color: string): void;
  /** Stretches the cells over the box. They are read at once, so the caller may reuse them. */
  cells(cells: Cells, box: Box): void;
  path(trace: (pen: Pen) => void, style: PathStyle): void;
  /** `y` is the middle of the line. */
  text(text: string, x: number, y: number, style: TextStyle): void;
  /** The width of a text in the plain style. */
  measure(text: string): number;
  clipped(box: Box, draw: () => void): void;
}

/** The text, or as much of it as fits with an ellipsis, or nothing where too little would be left to read. */
export function fitText(surface: Surface, text: string, room: number): string {
  const width = surface.measure(text);
  if (width <= room) return text;
  // Cuts are measured by proportion first, since measuring is the dear part.
  for (let length = Math.floor((text.length * (room - FONT_SIZE)) / width); length >= 3; length--) {
    const cut = `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…`;
    if (surface.measure(cut) <= room) return cut;
  }
  return '';
}
