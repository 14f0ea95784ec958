import { type DuckDBAppender, DuckDBDataChunk } from '@duckdb/node-api';
import bindings, { type Vector } from '@duckdb/node-bindings';
import { noBits, type Part } from './parts';

const CHUNK_ROWS = bindings.vector_size();

function copy(vector: Vector, { values, valid }: Part, first: number, count: number): void {
  if (valid) {
    bindings.vector_ensure_validity_writable(vector);
    const bytes = 8 * Math.ceil(count / 64);
    bindings.copy_data_to_vector_validity(vector, 0, valid.buffer as ArrayBuffer, valid.byteOffset + first / 8, bytes);
  }
  if (!Array.isArray(values)) {
    const { buffer, byteOffset, BYTES_PER_ELEMENT: width } = values;
    return bindings.copy_data_to_vector(vector, 0, buffer as ArrayBuffer, byteOffset + first * width, count * width);
  }
  for (let at = 0; at < count; at++) {
    // With its length, as a text may hold a NUL.
    if (first + at in values) bindings.vector_assign_string_element_len(vector, at, Buffer.from(values[first + at]));
  }
}

/** Gives what appends a part to each column, where a missing part is all NULL. It copies whole arrays. */
export function partAppender(appender: DuckDBAppender): (parts: (Part | undefined)[], length: number) => void {
  const chunk = DuckDBDataChunk.create(
    Array.from({ length: appender.columnCount }, (_, at) => appender.columnType(at)),
  );
  return (parts, length) => {
    const nulls: Part = { values: [], valid: noBits(length) };
    for (let first = 0; first < length; first += CHUNK_ROWS) {
      const count = Math.min(CHUNK_ROWS, length - first);
      chunk.reset();
      chunk.rowCount = count;
      parts.forEach((part, at) => copy(bindings.data_chunk_get_vector(chunk.chunk, at), part ?? nulls, first, count));
      appender.appendDataChunk(chunk);
    }
  };
}
