/** What a codec reads. */
export interface CodecInput {
  /** Reads it from front to back, each piece in a buffer of its own. */
  pieces(start?: number, end?: number): Generator<Buffer, void>;
  readonly size: number;
  /** Where an archive tells it. */
  readonly unpackedSize?: number;
}

/** Unpacks its input. It writes all that is good before it throws for what is not. `write` copies at once. */
export type Codec = (input: CodecInput, write: (bytes: Uint8Array) => void) => Promise<void> | void;
