import { printable } from '../../base/display/escape';

import { missingNames } from '../filter/check-names';
import { complete } from '../filter/complete';
import { parseFilter } from '../filter/parse-filter';
import { FilterError } from '../filter/syntax';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { PlacedLoss } from '../../build/load/model-builder';
import { firstIndex } from '../../build/model/search';
import type { EventListQueries, ListedEvent } from '../../base/protocol/events';
import type { EventId } from '../../base/protocol/trace';
import { EventWriter, lossLine } from '../report/event-writer';
import { hasContexts, shownContext } from './event-context';
import { eventDensity } from './event-density';
import { EventCatalog } from './event-catalog';
import { eventFacts, textWithStack } from './event-facts';
import { EventLists } from './event-lists';
import { beginSlice, runInSlices } from '../slices';
import { knownComm } from './row-events';

const LARGEST_PAGE = 1000;
const LONGEST_LINE = 1000;
/** Events between two looks at the clock. */
const BATCH = 64;

/** The losses just before the events from `first` to `last`. */
function lossesBefore({ losses }: LoadedTrace, first: EventId, last: EventId): PlacedLoss[] {
  const from = firstIndex(0, losses.length, (index) => losses[index].before >= first);
  const to = firstIndex(from, losses.length, (index) => losses[index].before > last);
  return losses.slice(from, to);
}

/** For one build of a trace's model. */
export function listQueries(trace: LoadedTrace): EventListQueries {
  const lists = new EventLists(trace);
  const catalog = new EventCatalog(trace);
  const { now } = trace.open;

  function listed(id: EventId): ListedEvent {
    const context = shownContext(trace, id);
    const { name } = trace.seek(id);
    const { time, cpu, pid } = now;
    const [loss] = lossesBefore(trace, id, id);
    return {
      ...{ id, time, cpu, pid, context },
      comm: printable(knownComm(trace, lists.lives)),
      name: printable(name),
      text: printable(textWithStack(trace).slice(0, LONGEST_LINE).replaceAll('\n => ', ' ← ')),
      row: ((pid > 0 ? lists.lives.at(pid, time) : undefined) ?? trace.model.rows.cpus[cpu])?.id,
      lost: loss && { count: loss.count },
    };
  }

  return {
    async checkFilter(text) {
      try {
        return { missing: missingNames(parseFilter(text), await runInSlices(catalog.events())) };
      } catch (error) {
        if (!(error instanceof FilterError)) throw error;
        return { error: { ...error.place, message: error.message }, missing: [] };
      }
    },
    completeFilter: async (text, caret) => complete(text, caret, await runInSlices(catalog.events())),
    extendList(scope) {
      if (scope.filters.length > 0 || scope.text) trace.checkUnchanged();
      const { length, done } = lists.of(scope, true);
      return { length, done };
    },
    listedEvents(scope, first, count) {
      trace.checkUnchanged();
      const list = lists.of(scope);
      const length = Math.min(count, LARGEST_PAGE, list.length - first);
      return Array.from({ length }, (_, index) => listed(list.idAt(first + index)));
    },
    eventFacts(id) {
      trace.checkUnchanged();
      return eventFacts(trace, id);
    },
    listPosition: (scope, at) => lists.of(scope).positionOf('id' in at ? at.id : trace.events.indexFrom(at.time)),
    listDensity(scope, grid) {
      const list = lists.of(scope);
      return eventDensity(trace.events, grid, (id) => list.positionOf(id));
    },
    listText(scope, first, end) {
      trace.checkUnchanged();
      const list = lists.of(scope);
      // Without its flags, a saved trace would have other wakers.
      const writer = new EventWriter(trace.open, 'kernel', hasContexts(trace));
      const over = beginSlice();
      let text = '';
      let next = first;
      // Losses between the listed events are written too, or the saved trace would seem whole.
      let unwritten = first === 0 ? list.idAt(0) : list.idAt(first - 1) + 1;
      while (next < end) {
        const id = list.idAt(next++);
        if (trace.losses.length > 0) text += lossesBefore(trace, unwritten, id).map(lossLine).join('');
        trace.seek(id);
        text += writer.line();
        unwritten = id + 1;
        if (next % BATCH === 0 && over()) break;
      }
      if (unwritten === trace.events.length) text += lossesBefore(trace, unwritten, unwritten).map(lossLine).join('');
      return { text, next };
    },
  };
}
