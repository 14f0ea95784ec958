/** Limits on input, each well above real use. docs/formats.md lists them. */
export const LIMITS = {
  lineBytes: 1 << 20,
  cpus: 16_384,
  eventTypes: 65_000,
  events: 2_000_000_000,
  rows: 1_000_000,
  /** Spans open on one row at once, by nesting or by overlap. */
  nesting: 1024,
  /** Rows under rows. */
  rowDepth: 256,
  labels: 4_000_000,
  /** Of the memory of the machine, or of the container. */
  memoryShare: 0.85,
  unpackedBytes: 64 * 2 ** 30,
  /** A zstd frame with a window of more than 128 MiB, which the library cannot stream. */
  unpackedInMemory: 1.5 * 2 ** 30,
} as const;
