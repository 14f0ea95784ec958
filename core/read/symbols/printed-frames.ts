import { once } from '../../base/binary/once';
import type { Frame, FrameId } from '../../base/protocol/profile';
import { demangle } from './demangle';
import { KERNEL, NO_MODULE } from './frames';
import { kernelAddressOf } from './kernel-address';
import { kernelSymbols } from './kernel-symbols';
import type { Symbols } from './symbols';

const ADDRESS = /^0x[\da-f]{1,16}$/;

/** Makes frames of what another program has printed. Kernel addresses that it left are looked up in a given kallsyms. */
export class PrintedFrames {
  private readonly kernel = once(() => kernelSymbols({ alias: 'first' }, this.symbols));

  constructor(private readonly symbols: Symbols) {
    symbols.fromText = true;
  }

  /** `text` is a name, or else `0x` and an address. */
  frame(kind: Frame['kind'], text: string, module: string = kind === 'kernel' ? KERNEL : NO_MODULE): FrameId {
    const { frames } = this.symbols;
    if (!ADDRESS.test(text)) return frames.intern(kind, demangle(text), module);
    const found = kind === 'kernel' ? this.kernel()(kernelAddressOf(BigInt(text))) : undefined;
    if (found) return frames.intern(kind, found.name, found.module);
    return frames.unresolved(kind, module, text.slice(2));
  }
}
