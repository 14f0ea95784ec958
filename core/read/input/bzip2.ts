import unbzip2Stream from 'unbzip2-stream';
import type { Codec } from './codec';

/** The library's stream does all its work within `write` and `end`. */
export const bzip2: Codec = (input, write) => {
  const stream = unbzip2Stream();
  let failure: unknown;
  stream.on('data', write).on('error', (error) => (failure ??= error));
  for (const piece of input.pieces()) {
    stream.write(piece);
    if (failure) throw failure;
  }
  stream.end();
  if (failure) throw failure;
};
