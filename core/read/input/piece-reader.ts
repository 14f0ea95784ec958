/** Takes bytes by count from pieces of any size. */
export class PieceReader {
  private readonly pieces: Iterator<Uint8Array>;
  private piece: Uint8Array = new Uint8Array(0);
  private at = 0;

  constructor(pieces: Iterable<Uint8Array>) {
    this.pieces = pieces[Symbol.iterator]();
  }

  get ended(): boolean {
    while (this.at === this.piece.length) {
      const next = this.pieces.next();
      if (next.done) return true;
      [this.piece, this.at] = [next.value, 0];
    }
    return false;
  }

  readonly readByte = (): number => {
    if (this.ended) throw new Error('unexpected end of file');
    return this.piece[this.at++];
  };

  take(count: number): Buffer {
    const bytes = Buffer.allocUnsafe(count);
    for (let filled = 0; filled < count;) {
      const part = this.upTo(count - filled);
      bytes.set(part, filled);
      filled += part.length;
    }
    return bytes;
  }

  skip(count: number): void {
    for (let left = count; left > 0;) left -= this.upTo(left).length;
  }

  private upTo(count: number): Uint8Array {
    if (this.ended) throw new Error('unexpected end of file');
    const part = this.piece.subarray(this.at, this.at + count);
    this.at += part.length;
    return part;
  }
}
