/** Finds the earliest of several streams, each known by its number. Of equal times, the lower number is first. */
export class TimeHeap {
  size = 0;
  private times = new Float64Array(16);
  private streams = new Int32Array(16);

  get first(): number {
    return this.streams[0];
  }

  get firstTime(): number {
    return this.times[0];
  }

  add(stream: number, time: number): void {
    if (this.size === this.times.length) this.grow();
    const { times, streams } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (times[parent] < time || (times[parent] === time && streams[parent] < stream)) break;
      times[at] = times[parent];
      streams[at] = streams[parent];
      at = parent;
    }
    times[at] = time;
    streams[at] = stream;
  }

  removeFirst(): void {
    const last = --this.size;
    if (last > 0) this.replaceFirst(this.streams[last], this.times[last]);
  }

  replaceFirst(stream: number, time: number): void {
    const { times, streams, size } = this;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      let childTime = times[child];
      if (child + 1 < size) {
        const other = times[child + 1];
        if (other < childTime || (other === childTime && streams[child + 1] < streams[child])) {
          child++;
          childTime = other;
        }
      }
      if (time < childTime || (time === childTime && stream < streams[child])) break;
      times[at] = childTime;
      streams[at] = streams[child];
      at = child;
    }
    times[at] = time;
    streams[at] = stream;
  }

  private grow(): void {
    const { times, streams } = this;
    this.times = new Float64Array(times.length * 2);
    this.times.set(times);
    this.streams = new Int32Array(times.length * 2);
    this.streams.set(streams);
  }
}
