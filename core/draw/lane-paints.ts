import { printable } from '../base/display/escape';
import { ROW_STYLE, type SpanStyle } from '../base/protocol/timeline';
import type { Row } from '../base/protocol/trace';
import { inkOn, mix, pixelOf, rowColor, spanColor, type ChartTheme } from './colors';

/** A colour in all the forms that drawing needs. */
export interface Paint {
  color: string;
  pale: string;
  /** For text on `color`. */
  ink: string;
  pixel: number;
  palePixel: number;
  /** Between pale and solid. */
  faintPixel: number;
  /** Strong enough for a line one pixel wide. */
  tickPixel: number;
}

const paintsByTheme = new WeakMap<ChartTheme, Map<string, Paint>>();

export function paintOf(color: string, theme: ChartTheme): Paint {
  let paints = paintsByTheme.get(theme);
  if (!paints) paintsByTheme.set(theme, (paints = new Map()));
  let paint = paints.get(color);
  if (!paint) {
    const pale = mix(theme.background, color, theme.dark ? 0.26 : 0.22);
    paint = {
      color,
      pale,
      ink: inkOn(color),
      pixel: pixelOf(color),
      palePixel: pixelOf(pale),
      faintPixel: pixelOf(mix(theme.background, color, 0.55)),
      tickPixel: pixelOf(mix(color, theme.text, 0.2)),
    };
    paints.set(color, paint);
  }
  return paint;
}

const rowPaints = new WeakMap<readonly Row[], { theme: ChartTheme; byId: (Paint | undefined)[] }>();

function paintsOfRows(rows: readonly Row[], theme: ChartTheme): (Paint | undefined)[] {
  if (rowPaints.get(rows)?.theme !== theme) rowPaints.set(rows, { theme, byId: new Array(rows.length) });
  return rowPaints.get(rows)!.byId;
}

/** What the styles of one answer look like in one row, worked out when first needed. */
export class LanePaints {
  private readonly paints: (Paint | undefined)[];
  private readonly ofRows: (Paint | undefined)[];

  constructor(
    private readonly styles: readonly SpanStyle[],
    readonly row: Row,
    private readonly rows: readonly Row[],
    readonly theme: ChartTheme,
  ) {
    this.paints = new Array(styles.length);
    this.ofRows = paintsOfRows(rows, theme);
  }

  paint(style: number): Paint {
    const known = style < ROW_STYLE ? this.paints[style] : this.ofRows[style - ROW_STYLE];
    return known ?? this.workOut(style);
  }

  private workOut(style: number): Paint {
    const { row, rows, theme } = this;
    if (style < ROW_STYLE)
      return (this.paints[style] = paintOf(spanColor(this.styles[style], row, rows, theme), theme));
    // While a trace is read, an answer can name a row that is newer than the list.
    const owner = rows[style - ROW_STYLE];
    const paint = paintOf(rowColor(owner ?? row, theme), theme);
    return owner ? (this.ofRows[owner.id] = paint) : paint;
  }

  /** Ticks that lie over spans would not show in the row's own colour. */
  tick(style: number): number {
    const overSpans = this.row.totalNs > 0 && !this.styles[style].color;
    return overSpans ? paintOf(this.theme.text, this.theme).pixel : this.paint(style).tickPixel;
  }

  label(style: number): string {
    return printable(
      style < ROW_STYLE ? this.styles[style].label || this.row.name : (this.rows[style - ROW_STYLE]?.name ?? ''),
    );
  }
}
