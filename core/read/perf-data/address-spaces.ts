import { lastAtMost } from '../../base/binary/last-at-most';
import type { MappedPart, RecordedFile } from '../symbols/program-symbols';

export interface Mapping extends MappedPart {
  readonly file: RecordedFile;
  readonly time: number;
  /** Counts up over the recording, as many mappings have one time. */
  readonly order: number;
}

/** What is at an address, and the time for which that holds: from `from` up to `to`. */
export interface Found {
  mapping: Mapping | undefined;
  from: number;
  to: number;
}

/** All that one process had mapped, from its `fork` or `exec` to its next `exec`. */
export class AddressSpace {
  private readonly mappings: Mapping[] = [];
  private starts: number[] = [];
  /** By the place in `mappings`: the highest end so far. */
  private reaches: number[] = [];

  constructor(
    readonly id: number,
    readonly since: number,
    /** Whose memory it began as a copy of. */
    private readonly parent?: AddressSpace,
    /** What an `exec` has thrown away for it. */
    readonly replaced?: AddressSpace,
  ) {}

  add(mapping: Mapping): void {
    this.mappings.push(mapping);
  }

  /** Call it once all have been added. */
  find(address: number, time: number): Found {
    const found = this.findOwn(address, time);
    for (let { parent, since } = this as AddressSpace; parent && !found.mapping; { parent, since } = parent) {
      found.mapping = parent.findOwn(address, since).mapping;
    }
    return found;
  }

  /** The memory that a call into the kernel from this address came from. Until `exec` returns, that is the old one. */
  ofCaller(address: number, time: number): AddressSpace {
    const { replaced } = this;
    return replaced?.id && !this.find(address, time).mapping && replaced.find(address, time).mapping ? replaced : this;
  }

  private findOwn(address: number, time: number): Found {
    const { mappings } = this;
    if (this.starts.length < mappings.length) this.index();
    const found: Found = { mapping: undefined, from: -Infinity, to: Infinity };
    for (let at = lastAtMost(this.starts, address); at >= 0 && this.reaches[at] > address; at--) {
      const mapping = mappings[at];
      if (address >= mapping.start + mapping.size) continue;
      if (mapping.time > time) found.to = Math.min(found.to, mapping.time);
      else if (mapping.order > (found.mapping?.order ?? -1)) [found.mapping, found.from] = [mapping, mapping.time];
    }
    return found;
  }

  private index(): void {
    let reach = 0;
    this.mappings.sort((a, b) => a.start - b.start);
    this.starts = this.mappings.map(({ start }) => start);
    this.reaches = this.mappings.map(({ start, size }) => (reach = Math.max(reach, start + size)));
  }
}

/** The memory of every process at every time. It must be told of changes in the order of time. */
export class AddressSpaces {
  private readonly histories = new Map<number, { times: number[]; spaces: AddressSpace[] }>();
  private readonly nothing = new AddressSpace(0, -Infinity);
  private count = 0;

  at(pid: number, time: number): AddressSpace {
    const history = this.histories.get(pid);
    return history?.spaces[lastAtMost(history.times, time)] ?? this.nothing;
  }

  map(pid: number, mapping: Mapping): void {
    if (!this.histories.has(pid)) this.begin(pid, -Infinity);
    this.at(pid, Infinity).add(mapping);
  }

  /** At an `exec`, or with a parent at a `fork`. */
  begin(pid: number, time: number, parent?: number): void {
    const earlier = this.at(parent ?? pid, time);
    const id = ++this.count;
    const space =
      parent === undefined ? new AddressSpace(id, time, undefined, earlier) : new AddressSpace(id, time, earlier);
    let history = this.histories.get(pid);
    if (!history) this.histories.set(pid, (history = { times: [], spaces: [] }));
    history.times.push(time);
    history.spaces.push(space);
  }
}
