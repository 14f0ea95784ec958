import { LIMITS } from '../../read/input/limits';
import type { SpanStyle } from '../../base/protocol/timeline';

export type StyleId = number;
export const PLAIN: StyleId = 0;

/** Interns the labels and colours of spans. */
export class StyleTable {
  private readonly styles: SpanStyle[] = [{ label: '' }];
  private readonly uncolored = new Map<string, StyleId>([['', PLAIN]]);
  private readonly byColor = new Map<string, Map<string, StyleId>>();

  constructor(private readonly onFull: () => void) {}

  get(id: StyleId): SpanStyle {
    return this.styles[id];
  }

  intern(label: string, color: string | undefined): StyleId {
    let byLabel = color === undefined ? this.uncolored : this.byColor.get(color);
    if (byLabel === undefined) this.byColor.set(color!, (byLabel = new Map()));
    let id = byLabel.get(label);
    if (id === undefined) {
      if (this.styles.length >= LIMITS.labels) {
        this.onFull();
        return PLAIN;
      }
      byLabel.set(label, (id = this.styles.length));
      this.styles.push(color === undefined ? { label } : { label, color });
    }
    return id;
  }
}
