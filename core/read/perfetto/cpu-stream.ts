import type { ReaderContext } from '../events/reader';
import { Bundle, type BundleSurroundings } from './bundle';
import type { BundlePlace, StreamIndex } from './bundle-index';

/** The kernel's buffer may still hold an earlier recording's events. If all seem to be such, it is the clock that is off. */
export function withoutLeftovers(whole: BundleSurroundings, started: number | undefined): BundleSurroundings {
  if (started === undefined) return whole;
  const surroundings = { ...whole, notBefore: started };
  const bundle = new Bundle(surroundings);
  const hasLater = ({ bundles }: StreamIndex): boolean =>
    bundles.some((place) => (bundle.load(place), bundle.length > 0));
  return whole.index.streams.some(hasLater) ? surroundings : whole;
}

/** Steps through one CPU's events, bundle after bundle. */
export class CpuStream {
  readonly bundle: Bundle;
  /** The event that it stands on. */
  at = -1;
  /** Whether events are missing before that one. Whoever reports it resets it. */
  lost = false;
  bytesRead = 0;
  private upcoming = 0;
  private lastTime = -Infinity;

  constructor(
    readonly index: StreamIndex,
    private readonly surroundings: BundleSurroundings,
    private readonly warn: ReaderContext['warn'],
  ) {
    this.bundle = new Bundle(surroundings);
  }

  step(): boolean {
    return ++this.at < this.bundle.length || this.nextBundle();
  }

  private nextBundle(): boolean {
    const { bundle, index } = this;
    this.at = 0;
    do {
      if (bundle.length > 0) this.lastTime = bundle.times[bundle.length - 1];
      if (bundle.fault !== undefined) this.lost = true;
      if (this.upcoming === index.bundles.length) return false;
      const place = index.bundles[this.upcoming++];
      this.lost ||= this.followsLoss(place);
      if (!this.lost) {
        place.runningPid = bundle.runningPid;
        place.runningPriority = bundle.runningPriority;
      }
      bundle.load(place);
      this.bytesRead += place.size;
      if (bundle.leftovers > 0) {
        const message = 'Kernel events from before the recording began are left out.';
        this.warn('not-read', message, `${bundle.leftovers} events on CPU ${index.cpu}`);
      }
      if (bundle.fault !== undefined)
        this.warn('damaged', 'Parts of the file are damaged, and are left out.', `CPU ${index.cpu}: ${bundle.fault}`);
    } while (bundle.length === 0);
    return true;
  }

  private followsLoss({ loss, previousEnd }: BundlePlace): boolean {
    if (loss !== 'possible') return loss === 'certain';
    if (previousEnd === undefined) return true;
    return previousEnd > 0n && Number(previousEnd - (this.surroundings.index.anchor ?? 0n)) > this.lastTime;
  }
}
