import { compareQueries } from '../../ask/compare/digest';
import { eventQueries } from '../../ask/events/event-queries';
import { findingQueries } from '../../ask/findings/finding-queries';
import { latencyQueries } from '../../ask/latency/latency-queries';
import { profileQueries } from '../../ask/profile/profile-queries';
import { statisticsQueries } from '../../ask/statistics/statistics-queries';
import { exportQueries } from '../../ask/export/export-queries';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { pluginQueries } from '../plugin-files/plugin-queries';
import type { TraceQueries } from '../../base/protocol/queries';
import { timelineQueries } from '../../ask/timeline/timeline-queries';
import { whyQueries } from '../../ask/why/why-queries';
import { spanQueries } from '../../ask/spans/span-queries';
import { sqlQueries } from '../../ask/sql/sql-queries';

export function traceQueries(trace: LoadedTrace): TraceQueries {
  return {
    ...eventQueries(trace),
    ...statisticsQueries(trace),
    ...spanQueries(trace),
    ...latencyQueries(trace),
    ...sqlQueries(trace, { ...timelineQueries(trace), ...whyQueries(trace) }),
    ...findingQueries(trace),
    ...profileQueries(trace),
    ...compareQueries(trace),
    ...exportQueries(trace),
    ...pluginQueries(trace),
  };
}
