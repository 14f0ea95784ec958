import { SymbolTable } from './symbol-table';

/** What formatting needs to know of the machine that was traced. */
export interface Machine {
  readonly littleEndian: boolean;
  /** The size of the kernel's long and of its pointers. */
  readonly longSize: number;
  readonly symbols: SymbolTable;
  /** A constant string of the kernel, where the trace saved it. */
  stringAt(address: bigint): string | undefined;
}

export const PLAIN_MACHINE: Machine = {
  littleEndian: true,
  longSize: 8,
  symbols: new SymbolTable(() => Buffer.alloc(0)),
  stringAt: () => undefined,
};
