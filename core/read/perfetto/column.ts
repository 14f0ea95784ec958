/** A list of numbers that is emptied and filled again, without allocating. */
export class Column {
  length = 0;
  /** Longer than `length`, and replaced as the list grows. */
  values: Float64Array = new Float64Array(8);

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(this.length + 1);
    this.values[this.length++] = value;
  }

  reserve(length: number): Float64Array {
    if (length > this.values.length) {
      const values = new Float64Array(Math.max(length, 2 * this.values.length));
      values.set(this.values);
      this.values = values;
    }
    return this.values;
  }
}
