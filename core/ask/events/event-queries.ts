import type { EventListQueries } from '../../base/protocol/events';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { listQueries } from './list-queries';

export function eventQueries(trace: LoadedTrace): EventListQueries {
  let current = { model: trace.model, lists: listQueries(trace) };

  /** Event ids begin anew when a trace turns out to need sorting. */
  const lists = (): EventListQueries => {
    if (current.model !== trace.model) current = { model: trace.model, lists: listQueries(trace) };
    return current.lists;
  };
  return {
    checkFilter: (...values) => lists().checkFilter(...values),
    completeFilter: (...values) => lists().completeFilter(...values),
    extendList: (...values) => lists().extendList(...values),
    listedEvents: (...values) => lists().listedEvents(...values),
    eventFacts: (...values) => lists().eventFacts(...values),
    listPosition: (...values) => lists().listPosition(...values),
    listDensity: (...values) => lists().listDensity(...values),

    listText: (...values) => lists().listText(...values),
  };
}
