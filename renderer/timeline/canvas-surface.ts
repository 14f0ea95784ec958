import { FONT_FAMILY, FONT_SIZE, HATCH_STEP } from '../../core/draw/surface';
import type { Box, Cells, PathStyle, Pen, Surface, TextStyle } from '../../core/draw/surface';
import { CellAtlas, contextOf } from './cell-atlas';

const MOST_MEASURED = 5000;

const fontOf = ({ size = FONT_SIZE, bold }: Partial<TextStyle>): string =>
  `${bold ? 600 : 400} ${size}px ${FONT_FAMILY}`;
export const PLAIN_FONT = fontOf({});

/** Draws on a canvas, with every edge on a device pixel. */
export class CanvasSurface implements Surface {
  density = 1;
  private readonly context: CanvasRenderingContext2D;
  private atlas?: CellAtlas;
  private readonly widths = new Map<string, number>();
  private readonly hatches = new Map<string, CanvasPattern>();
  // Setting these parses text, so they are set only when they change.
  private fill: string | CanvasPattern = '';
  private font = '';

  constructor(
    readonly canvas: HTMLCanvasElement,
    animated = false,
  ) {
    // Without a GPU, a canvas that is in step with the page is copied whole for each frame, which takes over 10 ms.
    this.context = contextOf(canvas, { alpha: false, desynchronized: animated });
    canvas.addEventListener('contextrestored', () => (this.fill = this.font = ''));
  }

  /** Draws one picture of this size in CSS pixels. */
  paint(width: number, height: number, density: number, draw: () => void): void {
    const size = { width: Math.max(1, Math.round(width * density)), height: Math.max(1, Math.round(height * density)) };
    if (size.width !== this.canvas.width || size.height !== this.canvas.height) {
      Object.assign(this.canvas, size);
      this.fill = this.font = '';
    }
    this.density = density;
    this.context.setTransform(density, 0, 0, density, 0, 0);
    this.context.textBaseline = 'alphabetic';
    this.context.lineJoin = 'round';
    this.useFont(PLAIN_FONT);
    this.atlas?.beginFrame();
    draw();
    this.flush();
  }

  /** For when the font has loaded. */
  forgetWidths(): void {
    this.widths.clear();
    this.font = '';
  }

  private flush(): void {
    this.atlas?.flush();
  }

  private use(fill: string | CanvasPattern, opacity = 1): void {
    this.flush();
    if (fill !== this.fill) this.context.fillStyle = this.fill = fill;
    this.context.globalAlpha = opacity;
  }

  private useFont(font: string): void {
    if (font !== this.font) this.context.font = this.font = font;
  }

  private sharp(length: number): number {
    return Math.round(length * this.density) / this.density;
  }

  private sharpBox(box: Box): Box {
    const [x, y] = [this.sharp(box.x), this.sharp(box.y)];
    return { x, y, width: this.sharp(box.x + box.width) - x, height: this.sharp(box.y + box.height) - y };
  }

  rect(x: number, y: number, width: number, height: number, fill: string | CanvasPattern, opacity?: number): void {
    if (!(width > 0 && height > 0)) return;
    this.use(fill, opacity);
    const left = this.sharp(x);
    const top = this.sharp(y);
    const hair = 1 / this.density;
    this.context.fillRect(
      left,
      top,
      Math.max(hair, this.sharp(x + width) - left),
      Math.max(hair, this.sharp(y + height) - top),
    );
  }

  hatch(x: number, y: number, width: number, height: number, color: string): void {
    const key = color + this.density;
    const pattern = this.hatches.get(key) ?? this.makeHatch(color);
    if (!pattern) return;
    this.hatches.set(key, pattern);
    this.rect(x, y, width, height, pattern);
  }

  private makeHatch(color: string): CanvasPattern | null {
    const side = Math.round(HATCH_STEP * this.density);
    const tile = contextOf(Object.assign(document.createElement('canvas'), { width: side, height: side }));
    tile.strokeStyle = color;
    tile.lineWidth = 1.1 * this.density;
    for (const shift of [-side, 0, side]) {
      tile.moveTo(shift - side, 2 * side);
      tile.lineTo(shift + 2 * side, -side);
    }
    tile.stroke();
    const pattern = this.context.createPattern(tile.canvas, 'repeat');
    pattern?.setTransform(new DOMMatrix().scale(1 / this.density));
    return pattern;
  }

  cells(cells: Cells, box: Box): void {
    if (!this.atlas || this.atlas.width < cells.columns) {
      this.flush();
      this.atlas = new CellAtlas(this.context, Math.max(cells.columns, this.canvas.width + 1));
    }
    this.atlas.add(cells, this.sharpBox(box));
  }

  path(trace: (pen: Pen) => void, { stroke, fill, width = 1, opacity, dashed }: PathStyle): void {
    const { context } = this;
    this.use(fill ?? this.fill, opacity);
    context.beginPath();
    trace(context);
    if (fill) context.fill();
    if (!stroke) return;
    context.strokeStyle = stroke;
    context.lineWidth = width;
    if (dashed) context.setLineDash([3, 3]);
    context.stroke();
    if (dashed) context.setLineDash([]);
  }

  text(text: string, x: number, y: number, style: TextStyle): void {
    this.use(style.color);
    this.useFont(style.size || style.bold ? fontOf(style) : PLAIN_FONT);
    this.context.textAlign = style.align ?? 'left';
    this.context.fillText(text, this.sharp(x), this.sharp(y + (style.size ?? FONT_SIZE) * 0.36));
  }

  measure(text: string): number {
    let width = this.widths.get(text);
    if (width === undefined) {
      if (this.widths.size >= MOST_MEASURED) this.widths.clear();
      this.useFont(PLAIN_FONT);
      this.widths.set(text, (width = this.context.measureText(text).width));
    }
    return width;
  }

  clipped(box: Box, draw: () => void): void {
    const { x, y, width, height } = this.sharpBox(box);
    const { context, fill, font } = this;
    this.flush();
    context.save();
    context.beginPath();
    context.rect(x, y, width, height);
    context.clip();
    draw();
    this.flush();
    context.restore();
    Object.assign(this, { fill, font });
  }
}
