import type { LoadedTrace } from '../core/build/load/loaded-trace';
import { samplesOf } from '../core/build/contents/describe-rows';
import { rowsNamed } from './load-text';

/** The samples of the series of this name, as `AT VALUE` in microseconds after the first event. */
export function samples(trace: LoadedTrace, name: string) {
  return rowsNamed(trace, name).flatMap((row) => {
    const series = samplesOf(row)!.settle();
    const us = (at: number) => (series.time(at) - trace.events.time(0)) / 1000;
    return Array.from({ length: series.length }, (_, at) => `${us(at)} ${series.value(at)}`);
  });
}
