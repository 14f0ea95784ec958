/** One `%` item of a printf format. */
export interface Conversion {
  readonly flags: string;
  /** `*` takes it from the values. */
  readonly width: number | '*' | undefined;
  readonly precision: number | '*' | undefined;
  /** The size in bytes of the integer that it takes. */
  readonly size: number;
  readonly letter: string;
  /** The letters after `%p`. */
  readonly extension: string;
}

/** A conversion once its stars are known. */
export type Settled = Conversion & { readonly width: number | undefined; readonly precision: number | undefined };
