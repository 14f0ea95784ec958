import { once } from '../../base/binary/once';
import type { Payload } from '../../base/binary/payload';
import type { FrameId } from '../../base/protocol/profile';
import { parseFormatDescription } from '../event-format/format-description';
import type { TracingData } from '../event-format/tracing-data';
import { KERNEL, NO_MODULE, type StackReader } from '../symbols/frames';
import { hexOf, type KernelAddress, kernelAddress } from '../symbols/kernel-address';
import { kernelSymbols } from '../symbols/kernel-symbols';
import type { Symbols } from '../symbols/symbols';

/** The kernel writes this in place of an address in one of ftrace's own trampolines. */
const TRAMPOLINE = 0x7fffffff;

interface StackLayout {
  readonly ofKernel: boolean;
  readonly callersAt: number;
  readonly depthAt: number | undefined;
}

/** The frames of `kernel_stack` and `user_stack` events. ftrace saves no map of a program, so only the kernel's get names. */
export class DatStacks implements StackReader {
  private readonly layouts = new Map<number, StackLayout>();
  private readonly known = new Map<KernelAddress, FrameId>();
  private readonly kernel = once(() =>
    kernelSymbols({ alias: 'first', ownKallsyms: this.data.kallsyms() }, this.symbols),
  );

  constructor(
    private readonly symbols: Symbols,
    private readonly data: TracingData,
    private readonly payload: Payload,
    /** Gives the id of the event in the payload. */
    private readonly currentId: () => number,
  ) {
    for (const [id, { system, text }] of data.formats) {
      if (system !== 'ftrace') continue;
      const { name, fields } = parseFormatDescription(text.toString(), data.longSize);
      const [callersAt, depthAt] = ['caller', 'size'].map((key) => fields.find((field) => field.name === key)?.offset);
      if (callersAt === undefined || (name !== 'kernel_stack' && name !== 'user_stack')) continue;
      this.layouts.set(id, { ofKernel: name === 'kernel_stack', callersAt, depthAt });
    }
  }

  read(frames: FrameId[]): void {
    const layout = this.layouts.get(this.currentId());
    if (!layout) return;
    const { view, start, size, littleEndian } = this.payload;
    const { longSize } = this.data;
    const { callersAt, depthAt = size } = layout;
    // The event is as long as its stack, whatever length the format gives to the array.
    let left = (depthAt + 4 <= size && view.getUint32(start + depthAt, littleEndian)) || Infinity;
    for (let at = start + callersAt; at + longSize <= start + size && left-- > 0; at += longSize) {
      const low = view.getInt32(littleEndian ? at : at + longSize - 4, littleEndian);
      const high = longSize === 8 ? view.getInt32(littleEndian ? at + 4 : at, littleEndian) : 0;
      if ((low === 0 && high === 0) || (low === -1 && (high === -1 || longSize === 4))) break;
      if (!layout.ofKernel) frames.push(this.symbols.frames.unresolved('user', NO_MODULE, hexOf(high, low)));
      else if (low !== TRAMPOLINE || high !== 0) frames.push(this.kernelFrame(high, low));
    }
  }

  private kernelFrame(high: number, low: number): FrameId {
    const { frames } = this.symbols;
    const address = kernelAddress(high, low);
    let frame = this.known.get(address);
    if (frame === undefined) {
      const found = this.kernel()(address);
      frame = found
        ? frames.intern('kernel', found.name, found.module)
        : frames.unresolved('kernel', KERNEL, hexOf(high, low));
      this.known.set(address, frame);
    }
    return frame;
  }
}
