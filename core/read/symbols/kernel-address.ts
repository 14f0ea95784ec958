import { TWO_32 } from '../../base/binary/payload';

/**
 * A kernel's address in the 53 bits that a double holds, which spares a bigint for each frame. The bits that are left
 * out are the same all over a kernel's text and modules. Bit 60 is kept, as it tells those two apart on PowerPC.
 */
export type KernelAddress = number;

export const kernelAddress = (high: number, low: number): KernelAddress =>
  ((high & 0xfffff) | ((high >>> 8) & 0x100000)) * TWO_32 + (low >>> 0);

export const kernelAddressOf = (address: bigint): KernelAddress =>
  kernelAddress(Number((address >> 32n) & 0xffffffffn), Number(address & 0xffffffffn));

export const hexOf = (high: number, low: number): string =>
  high === 0 ? (low >>> 0).toString(16) : (high >>> 0).toString(16) + (low >>> 0).toString(16).padStart(8, '0');
