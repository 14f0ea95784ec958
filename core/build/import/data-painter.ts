import type { Process, Project, TraceEvent } from '../../base/plugin-api/plugin';
import { IMPORTED_TYPE } from '../../base/protocol/import';
import type { Nanoseconds } from '../../base/protocol/trace';
import type { DataInstant, DataRow, ImportedData } from './imported-data';

/** Draws imported data into a chart. With a `root`, all of it goes under one row of that name. */
export class DataPainter {
  /** For each chart, as a load that has to sort its events begins a new one. */
  private readonly charts = new WeakMap<Project, Map<DataRow | undefined, Process>>();

  constructor(
    private readonly data: ImportedData,
    private readonly root?: string,
  ) {}

  drawInstant(proj: Project, { row, name }: DataInstant, event: TraceEvent): void {
    proj.generic_process_single_event(this.rowsIn(proj).get(row) as Process, event, { label: name });
  }

  /** Draws all but the instants. */
  drawRest(proj: Project, shift: Nanoseconds): void {
    const rows = this.rowsIn(proj);
    for (const { row, to, start, end, label, color } of this.data.stretches) {
      const process = rows.get(row) as Process;
      if (to) proj.generic_add_link(process, start + shift, rows.get(to) as Process, end + shift, { label, color });
      else proj.generic_add_span(process, start + shift, end + shift, { label, color });
    }
    for (const series of this.data.series.values()) {
      const { times, values, entry, options } = series;
      if (times.length === 0) continue;
      const drawn = proj.generic_find_series(entry.name, {
        parent: rows.get(this.data.parentOf(series)),
        type: IMPORTED_TYPE,
        unit: options.unit,
        scale: options.scale === undefined ? undefined : `${IMPORTED_TYPE} ${this.root ?? ''} ${options.scale}`,
        style: options.style ?? 'lines',
      });
      times.forEach((time, index) => proj.generic_add_sample(drawn, time + shift, values[index]));
    }
  }

  private rowsIn(proj: Project): Map<DataRow | undefined, Process> {
    let rows = this.charts.get(proj);
    if (rows) return rows;
    this.charts.set(proj, (rows = new Map()));
    if (this.root !== undefined) rows.set(undefined, proj.generic_find_process(0, this.root, IMPORTED_TYPE));
    for (const series of this.data.series.values()) if (series.times.length > 0) this.data.parentOf(series);
    for (const row of this.data.rows) {
      const parent = rows.get(row.parent);
      rows.set(
        row,
        parent ? proj.generic_find_child(parent, row.name) : proj.generic_find_process(0, row.name, IMPORTED_TYPE),
      );
    }
    return rows;
  }
}
