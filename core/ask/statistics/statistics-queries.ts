import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { AnalysisQueries, DelayQuestion, EventListQueries } from '../../base/protocol/analysis';
import type { TimeRange } from '../../base/protocol/trace';
import { delays, taskDelays } from '../latency/latency';
import { listQueries } from '../events/list-queries';
import { runInSlices } from '../slices';
import { StatisticsIndex } from './statistics';

const KEPT_ANSWERS = 4;

/** Keeps the last answers, as a pane asks the same again whenever it comes to the front. */
function remembering<Question, Answer>(ask: (question: Question) => Answer): (question: Question) => Answer {
  const answers = new Map<string, Answer>();
  return (question) => {
    const key = JSON.stringify(question);
    const answer = answers.get(key) ?? ask(question);
    answers.set(key, answer);
    if (answers.size > KEPT_ANSWERS) answers.delete(answers.keys().next().value!);
    return answer;
  };
}

export function analysisQueries(trace: LoadedTrace): AnalysisQueries {
  let current = { model: trace.model, lists: listQueries(trace) };
  let index: Promise<StatisticsIndex> | undefined;

  /** Event ids begin anew when a trace turns out to need sorting. */
  const lists = (): EventListQueries => {
    if (current.model !== trace.model) current = { model: trace.model, lists: listQueries(trace) };
    return current.lists;
  };
  const whole = (): LoadedTrace => {
    if (!trace.complete) throw new Error('The trace is still being read.');
    return trace;
  };
  const statisticsIndex = (): Promise<StatisticsIndex> => (index ??= runInSlices(new StatisticsIndex(whole()).build()));

  return {
    checkFilter: (...values) => lists().checkFilter(...values),
    completeFilter: (...values) => lists().completeFilter(...values),
    extendList: (...values) => lists().extendList(...values),
    listedEvents: (...values) => lists().listedEvents(...values),
    eventFacts: (...values) => lists().eventFacts(...values),
    listPosition: (...values) => lists().listPosition(...values),
    listDensity: (...values) => lists().listDensity(...values),
    searchList: (...values) => lists().searchList(...values),
    listText: (...values) => lists().listText(...values),
    async prepareAnalysis() {
      await statisticsIndex();
      await lists().completeFilter('', 0);
    },
    statistics: async (range, buckets) => (await statisticsIndex()).within(range, buckets),
    taskDelays: remembering((range: TimeRange) => runInSlices(taskDelays(whole().model, range))),
    delays: remembering((question: DelayQuestion) => runInSlices(delays(whole().model, question))),
  };
}
