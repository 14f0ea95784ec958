import type { CompareQueries } from './compare';
import type { EventListQueries } from './events';
import type { FindingQueries } from './findings';
import type { LatencyQueries } from './latency';
import type { StatisticsQueries } from './statistics';
import type { ExportQueries } from './export';
import type { PluginQueries } from './plugins';
import type { ProfileQueries } from './profile';
import type { SqlQueries } from './sql';
import type { TimelineQueries } from './timeline';
import type { WhyQueries } from './why';
import type { SpanQueries } from './spans';

/** Everything that the worker of an open trace answers. */
export type TraceQueries = TimelineQueries &
  EventListQueries &
  StatisticsQueries &
  SpanQueries &
  LatencyQueries &
  WhyQueries &
  FindingQueries &
  ProfileQueries &
  SqlQueries &
  CompareQueries &
  ExportQueries &
  PluginQueries;

/** The same functions as seen from another thread. */
export type Remote<Functions> = {
  [Name in keyof Functions]: Functions[Name] extends (...values: infer Values) => infer Result
    ? (...values: Values) => Promise<Awaited<Result>>
    : never;
};
