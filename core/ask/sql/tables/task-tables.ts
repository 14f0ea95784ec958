import type { Model } from '../../../build/model/model';
import { listedTable } from './cell-buffer';
import { columnsOf, type Table } from './table';

/** Over the whole trace, as in a summary. */
export function threadsTable({ rows, processes }: Model): Table {
  const columns = columnsOf({
    row_id: 'small',
    pid: 'integer',
    tgid: 'integer',
    name: 'text',
    process_id: 'small',
    kernel: 'small',
    born_ns: 'time',
    exited_ns: 'time',
    on_cpu_ns: 'integer',
  });
  return listedTable('threads', 'Every task, with its process', columns, function* () {
    const processIds = new Map(processes.flatMap(({ threads }, id) => threads.map((task) => [task, id] as const)));
    for (const task of rows.tasks) {
      const { id, pid, tgid, name, type, bornAt, dead, lane, onCpuNs } = task;
      const end = dead && lane.length > 0 ? lane.lastTime : undefined;
      yield [
        id,
        pid,
        tgid,
        name,
        processIds.get(task),
        Number(type === 'kernel_process'),
        bornAt,
        end,
        Math.round(onCpuNs),
      ];
    }
  });
}

/** A pid may be used again, so each process also has an id. */
export function processesTable({ processes }: Model): Table {
  const columns = columnsOf({ id: 'small', pid: 'integer', name: 'text', threads: 'small', on_cpu_ns: 'integer' });
  return listedTable('processes', 'The processes of the tasks whose tgid is known', columns, function* () {
    for (const [id, { tgid, name, threads }] of processes.entries()) {
      yield [id, tgid, name, threads.length, Math.round(threads.reduce((sum, { onCpuNs }) => sum + onCpuNs, 0))];
    }
  });
}
