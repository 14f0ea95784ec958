import type { Box, Cells } from '../../core/draw/surface';

const LINES = 160;

export function contextOf(
  canvas: HTMLCanvasElement,
  options?: CanvasRenderingContext2DSettings,
): CanvasRenderingContext2D {
  const context = canvas.getContext('2d', options);
  if (!context) throw new Error('The chart cannot be drawn, as there is no memory left for a canvas.');
  return context;
}

/** Gathers the cells of many lanes in one image, which is many times cheaper than a rectangle for each cell. */
export class CellAtlas {
  private readonly image: ImageData;
  private readonly pixels: Int32Array;
  /** A page that has been drawn from is copied if it is written again in the same frame, so each use takes a new one. */
  private readonly pages: CanvasRenderingContext2D[] = [];
  private pagesUsed = 0;
  private lines = 0;
  private readonly waiting: { line: number; lines: number; columns: number; box: Box }[] = [];

  constructor(
    private readonly target: CanvasRenderingContext2D,
    /** The most columns that cells may have. */
    readonly width: number,
  ) {
    this.image = new ImageData(width, LINES);
    this.pixels = new Int32Array(this.image.data.buffer);
  }

  beginFrame(): void {
    this.pagesUsed = 0;
  }

  add({ pixels, columns, lines }: Cells, box: Box): void {
    if (this.lines + lines > LINES) this.flush();
    this.waiting.push({ line: this.lines, lines, columns, box });
    for (let line = 0; line < lines; line++) {
      this.pixels.set(pixels.subarray(line * columns, (line + 1) * columns), this.lines++ * this.width);
    }
  }

  flush(): void {
    if (this.lines === 0) return;
    const { target, width } = this;
    const page = (this.pages[this.pagesUsed++] ??= contextOf(
      Object.assign(document.createElement('canvas'), { width, height: LINES }),
    ));
    page.putImageData(this.image, 0, 0, 0, 0, width, this.lines);
    target.imageSmoothingEnabled = false;
    target.globalAlpha = 1;
    for (const { line, lines, columns, box } of this.waiting.splice(0)) {
      target.drawImage(page.canvas, 0, line, columns, lines, box.x, box.y, box.width, box.height);
    }
    this.lines = 0;
  }
}
