import { readU64, TWO_32 } from '../../base/binary/payload';
import type { FrameId } from '../../base/protocol/profile';
import type { StackReader } from '../symbols/frames';
import { hexOf } from '../symbols/kernel-address';
import type { Symbols } from '../symbols/symbols';
import type { AddressSpace } from './address-spaces';
import type { Attribute } from './attribute';
import type { Block } from './block-store';
import { CodeNames } from './code-names';
import type { Metadata } from './metadata';
import type { RecordIndex } from './record-index';
import { Kind, Mode, MODE_MASK } from './record-kinds';
import { RecordedCode } from './recorded-code';

/** In a call chain, values from -4095 to -1 say whose frames follow. After the mark for deferred ones, none do. */
const LOWEST_MARK = -4095;
const KERNEL_MARK = -128;
const USER_MARK = -512;
const DEFERRED_MARK = -640;
const OTHER_MACHINE = '[guest or hypervisor]';
const KERNELS_SPACE = -1;
const SLOT_BITS = 16;
const SLOT = { high: 0, low: 1, space: 2, frame: 3 } as const;

/** Where the sample that the reader stands on is. */
export interface SamplePlace {
  readonly block: Block;
  readonly at: number;
  readonly size: number;
  readonly attribute: Attribute;
}

/** The frames of perf's samples: the call chain, or without one the sampled address alone. */
export class PerfStacks implements StackReader {
  private readonly code: RecordedCode;
  private readonly names: CodeNames;
  private readonly littleEndian: boolean;
  /** The frames of recent addresses, and from and up to when each holds. A map would be several times slower. */
  private readonly slots = new Int32Array(4 << SLOT_BITS).fill(-2);
  private readonly slotTimes = new Float64Array(2 << SLOT_BITS);

  constructor(
    private readonly symbols: Symbols,
    private readonly metadata: Metadata,
    private readonly index: RecordIndex,
    private readonly sample: () => SamplePlace | undefined,
  ) {
    this.code = new RecordedCode(metadata, index);
    this.names = new CodeNames(symbols, metadata, this.code);
    this.littleEndian = metadata.littleEndian;
  }

  read(frames: FrameId[]): void {
    const sample = this.sample();
    if (!sample) return;
    const { block, at, size, attribute } = sample;
    const { view } = block;
    const { littleEndian } = this;
    const { ip, tid } = attribute.sample;
    const highAt = littleEndian ? 4 : 0;
    const lowAt = 4 - highAt;
    const time = this.index.clock.timeOf(view, at, Kind.Sample, size, block.size);
    let space = this.code.spaces.at(tid < 0 ? -1 : view.getInt32(at + tid - 4, littleEndian), time);
    const sampledMode = view.getUint16(at + 4, littleEndian) & MODE_MASK;
    const first = frames.length;

    if (attribute.hasCallChain) {
      const start = attribute.callChainAt(view, at, at + size) + 8;
      const end = Math.min(at + size, start + 8 * attribute.count(view, start - 8, at + size));
      for (let word = start, mode = sampledMode; word + 8 <= end; word += 8) {
        const high = view.getInt32(word + highAt, littleEndian);
        const low = view.getInt32(word + lowAt, littleEndian);
        if (high !== -1 || low >= 0 || low < LOWEST_MARK) frames.push(this.frame(mode, space, time, high, low));
        else if (low === DEFERRED_MARK) break;
        else {
          mode = low === KERNEL_MARK ? Mode.Kernel : low === USER_MARK ? Mode.User : Mode.Hypervisor;
          const isCaller = mode === Mode.User && sampledMode === Mode.Kernel && word + 16 <= end;
          if (isCaller) space = space.ofCaller(readU64(view, word + 8, littleEndian), time);
        }
      }
      // simpleperf unwinds while it records.
      if (attribute.leavesUnwinding && !this.metadata.isOfSimpleperf) this.symbols.needsUnwinding = true;
    } else if (attribute.isTracepoint) {
      // Its address is that of the tracepoint, which says nothing new.
      return;
    }
    if (ip < 0) return;

    // With precise sampling the chain is taken a moment after the address, perhaps past a call or a return.
    const high = view.getInt32(at + ip + highAt, littleEndian);
    const low = view.getInt32(at + ip + lowAt, littleEndian);
    const sampled = this.frame(sampledMode, space, time, high, low);
    if (frames[first] === sampled || (attribute.isTracepoint && frames.length > first)) return;
    if (frames[first + 1] === sampled) frames.splice(first, 1);
    else frames.splice(first, 0, sampled);
  }

  period(): number {
    const sample = this.sample();
    if (!sample) return 1;
    const { block, at, attribute } = sample;
    const { period } = attribute.sample;
    return period < 0 ? attribute.period || 1 : readU64(block.view, at + period, this.littleEndian);
  }

  private frame(mode: number, space: AddressSpace, time: number, high: number, low: number): FrameId {
    if (mode > Mode.User) return this.symbols.frames.unresolved('kernel', OTHER_MACHINE, hexOf(high, low));
    const { slots, slotTimes } = this;
    const owner = mode === Mode.Kernel ? KERNELS_SPACE : space.id;
    const slot = Math.imul(low ^ Math.imul(owner, 0x01000193), 0x9e3779b1) >>> (32 - SLOT_BITS);
    const at = 4 * slot;
    const isSame = slots[at + SLOT.low] === low && slots[at + SLOT.high] === high && slots[at + SLOT.space] === owner;
    if (!isSame || time < slotTimes[2 * slot] || time >= slotTimes[2 * slot + 1]) {
      this.fill(slot, owner === KERNELS_SPACE ? undefined : space, time, high, low);
    }
    return slots[at + SLOT.frame];
  }

  private fill(slot: number, space: AddressSpace | undefined, time: number, high: number, low: number): void {
    const address = (high >>> 0) * TWO_32 + (low >>> 0);
    const found = space?.find(address, time);
    const { names, slots, slotTimes } = this;
    const frame = found ? names.ofProgram(found.mapping, address, () => hexOf(high, low)) : names.ofKernel(high, low);
    slots.set([high, low, space?.id ?? KERNELS_SPACE, frame], 4 * slot);
    slotTimes[2 * slot] = found?.from ?? -Infinity;
    slotTimes[2 * slot + 1] = found?.to ?? Infinity;
  }
}
