import { type LegendItem, Share } from '../../base/protocol/timeline';
import type { TimeRange } from '../../base/protocol/trace';
import type { Model } from '../../build/model/model';
import { Cpu } from '../../build/model/rows';
import { COUNT, laneTotals, SUMS, zoomIndex } from '../../build/model/zoom-index';

export function legendItems(model: Model, range: TimeRange): LegendItem[] {
  const totals = new Float64Array(SUMS);
  for (const row of model.rows.all) {
    if (!(row instanceof Cpu)) for (const lane of row.lanes()) zoomIndex(lane).addTotals(range, totals);
  }
  const cpus = model.rows.cpus.filter((cpu) => cpu !== undefined);
  const present: Record<Exclude<LegendItem, 'finding'>, boolean> = {
    running: totals[Share.Running] > 0,
    interrupted: totals[Share.Interrupted] > 0,
    waiting: totals[Share.Waiting] > 0,
    blocked: totals[Share.Blocked] > 0,
    edge: totals[Share.Hatched] > 0,
    lost: model.losses.ranges.some(({ from, to }) => from <= range.to && to >= range.from),
    wake: model.wakeCount > 0,
    idle: cpus.some(({ idle }) => laneTotals(idle, range)[COUNT] > 0),
    frequency: cpus.some(({ frequency }) => frequency.length > 0),
  };
  return (Object.keys(present) as (keyof typeof present)[]).filter((item) => present[item]);
}
