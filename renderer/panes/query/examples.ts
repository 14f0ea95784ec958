export interface Example {
  title: string;
  /** The event's table that it reads. It is not offered for a trace without. */
  needs?: string;
  sql: string;
}

export const EXAMPLES: Example[] = [
  {
    title: 'The longest waits for a CPU, which can be added as a row',
    needs: 'sched_switch',
    sql: `SELECT name, pid, state, start_ns, duration_ns, row_id
FROM spans JOIN threads USING (row_id)
WHERE state IN ('woken', 'preempted') AND NOT edge
ORDER BY duration_ns DESC LIMIT 100`,
  },
  {
    title: 'Wake latency of each thread: median, p99 and worst',
    needs: 'sched_switch',
    sql: `SELECT name, pid, count(*) AS wakes,
  quantile_disc(duration_ns, 0.5) AS p50_ns,
  quantile_disc(duration_ns, 0.99) AS p99_ns,
  max(duration_ns) AS max_ns,
  arg_max(start_ns, duration_ns) AS time_ns
FROM spans JOIN threads USING (row_id)
WHERE state = 'woken' AND NOT edge
GROUP BY row_id, name, pid ORDER BY p99_ns DESC`,
  },
  {
    title: 'Switches in each 10 ms, which can be added as a curve',
    needs: 'sched_switch',
    sql: `WITH counts AS (SELECT time_ns // 10_000_000 AS slot, count(*) AS n FROM sched_switch GROUP BY 1),
  slots AS (SELECT unnest(range(min(slot), max(slot) + 1)) AS slot FROM counts)
SELECT slot * 10_000_000 AS time_ns, coalesce(n, 0) AS switches
FROM slots LEFT JOIN counts USING (slot) ORDER BY 1`,
  },
  {
    title: 'Who takes the CPU from whom',
    needs: 'sched_switch',
    sql: `SELECT next_comm AS taker, prev_comm AS loser, count(*) AS times
FROM sched_switch
WHERE prev_state LIKE 'R%' AND prev_pid <> 0
GROUP BY ALL ORDER BY times DESC`,
  },
  {
    title: 'Who wakes whom',
    needs: 'sched_switch',
    sql: `SELECT waker.name AS waker, woken.name AS woken, count(*) AS wakes
FROM links
JOIN rows AS waker ON waker.id = from_id
JOIN rows AS woken ON woken.id = to_id
WHERE links.kind = 'wake'
GROUP BY ALL ORDER BY wakes DESC`,
  },
  {
    title: 'The commonest events, and the tasks that they happen in',
    sql: `SELECT name, comm, count(*) AS events, min(time_ns) AS time_ns
FROM events
GROUP BY ALL ORDER BY 3 DESC LIMIT 100`,
  },
  {
    title: 'The range of every curve',
    sql: `SELECT name, count(*) AS points, min(value), median(value), max(value),
  arg_max(time_ns, value) AS time_ns, row_id
FROM samples JOIN rows ON id = row_id
GROUP BY row_id, name ORDER BY name`,
  },
];
