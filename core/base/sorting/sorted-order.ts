/**
 * The indexes of the keys in ascending order; equal keys keep their order. It merges the runs that are already in
 * order, as a trace is mostly a few of them, and needs no memory on the JavaScript heap.
 */
export function sortedOrder(keys: Float64Array, count: number = keys.length): Uint32Array {
  let order = new Uint32Array(count);
  let spare = new Uint32Array(count);
  let bounds = [0];
  for (let at = 0; at < count; at++) {
    order[at] = at;
    if (at > 0 && keys[at] < keys[at - 1]) bounds.push(at);
  }
  bounds.push(count);

  while (bounds.length > 2) {
    const merged = [0];
    for (let run = 0; run + 1 < bounds.length; run += 2) {
      const end = bounds[Math.min(run + 2, bounds.length - 1)];
      merge(keys, order, spare, bounds[run], bounds[run + 1], end);
      merged.push(end);
    }
    [order, spare, bounds] = [spare, order, merged];
  }
  return order;
}

function merge(
  keys: Float64Array,
  from: Uint32Array,
  to: Uint32Array,
  start: number,
  middle: number,
  end: number,
): void {
  let left = start;
  let right = middle;
  for (let at = start; at < end; at++) {
    to[at] = right === end || (left < middle && keys[from[left]] <= keys[from[right]]) ? from[left++] : from[right++];
  }
}
