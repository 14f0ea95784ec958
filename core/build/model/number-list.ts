/** A growing list of doubles, outside the JavaScript heap. */
export class NumberList {
  length = 0;
  /** Longer than `length`, and replaced as the list grows. */
  values: Float64Array = new Float64Array(8);

  push(value: number): void {
    if (this.length === this.values.length) {
      const values = new Float64Array(2 * this.length);
      values.set(this.values);
      this.values = values;
    }
    this.values[this.length++] = value;
  }

  /** Puts the entries in the order that `sortedOrder` gave. */
  reorder(order: Uint32Array): void {
    const before = this.values.slice(0, this.length);
    for (let at = 0; at < order.length; at++) this.values[at] = before[order[at]];
  }
}
