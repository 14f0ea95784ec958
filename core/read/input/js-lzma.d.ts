declare module 'js-lzma' {
  interface ByteReader {
    readByte(): number;
  }

  export class Decoder {
    setDecoderProperties(header: ByteReader): boolean;
    /** A `size` of -1 reads up to the end marker. */
    decode(input: ByteReader, output: { writeByte(byte: number): void }, size: number): boolean;
  }
}
