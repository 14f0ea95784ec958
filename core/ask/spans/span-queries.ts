import type { SpanQueries, SpanQuestion } from '../../base/protocol/spans';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { remembering } from '../remembering';
import { runInSlices } from '../slices';
import { pageOf } from '../tables/paging';
import { whole } from '../whole-trace';
import { spanCases, spansByName } from './spans-by-name';
import { spanSearchQueries } from './span-search';

export function spanQueries(trace: LoadedTrace): SpanQueries {
  const table = remembering((question: SpanQuestion) => runInSlices(spansByName(whole(trace), question)));
  return {
    ...spanSearchQueries(trace),
    spansByName: async (question, page) => pageOf(trace.model, await table(question), page),
    spanCases: remembering((question: SpanQuestion) => runInSlices(spanCases(whole(trace), question))),
  };
}
