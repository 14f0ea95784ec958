import type { FrameId } from '../../base/protocol/profile';

/** A stack is a node, from which its parents lead to its outermost frame. A parent's number is always the lower. */
export type StackId = number;
export const EMPTY_STACK: StackId = 0;

/** Interns stacks, in columns. */
export class StackTree {
  size = 1;
  /** These are longer than `size`, and replaced as the tree grows. */
  parents: Int32Array = new Int32Array(1024).fill(-1, 0, 1);
  frames: Int32Array = new Int32Array(1024).fill(-1, 0, 1);
  /** An open hash table of nodes, at most half full. Every frame of every sample is looked up, and a map is slower. */
  private slots = new Int32Array(2048);

  child(parent: StackId, frame: FrameId): StackId {
    const slot = this.slotOf(parent, frame);
    if (this.slots[slot] !== 0) return this.slots[slot];
    const node = this.size++;
    this.parents[node] = parent;
    this.frames[node] = frame;
    this.slots[slot] = node;
    if (this.size === this.parents.length) this.grow();
    return node;
  }

  /** `frames` are innermost first. */
  extend(stack: StackId, frames: readonly FrameId[]): StackId {
    for (let at = frames.length - 1; at >= 0; at--) stack = this.child(stack, frames[at]);
    return stack;
  }

  /** `path` is outermost first. -1 if there is no such stack. */
  find(path: readonly FrameId[]): StackId {
    return path.reduce((stack, frame) => (stack < 0 ? -1 : this.slots[this.slotOf(stack, frame)] || -1), EMPTY_STACK);
  }

  /** Outermost first. */
  path(stack: StackId): FrameId[] {
    const path: FrameId[] = [];
    for (; stack > EMPTY_STACK; stack = this.parents[stack]) path.push(this.frames[stack]);
    return path.reverse();
  }

  /** By stack: 1 if it, or one that it goes on from, passes the test. */
  below(test: (stack: StackId) => boolean): Uint8Array {
    const marks = new Uint8Array(this.size);
    for (let stack = 0; stack < this.size; stack++) {
      if ((stack > EMPTY_STACK && marks[this.parents[stack]] === 1) || test(stack)) marks[stack] = 1;
    }
    return marks;
  }

  private slotOf(parent: StackId, frame: FrameId): number {
    const { slots, parents, frames } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(parent, 0x9e3779b1) ^ Math.imul(frame, 0x85ebca6b);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const node = slots[slot];
      if (node === 0 || (parents[node] === parent && frames[node] === frame)) return slot;
    }
  }

  private grow(): void {
    for (const column of ['parents', 'frames'] as const) {
      const longer = new Int32Array(2 * this.size);
      longer.set(this[column]);
      this[column] = longer;
    }
    this.slots = new Int32Array(4 * this.size);
    for (let node = 1; node < this.size; node++) this.slots[this.slotOf(this.parents[node], this.frames[node])] = node;
  }
}
