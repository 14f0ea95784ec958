import { flushSync } from 'react-dom';
import { z } from 'zod';
import type { Command, Feature, MenuSubject } from '../../shell/app/feature';
import { showPane } from '../../shell/app/layout-store';
import { EventsPane } from './events-pane';
import { clearDraft } from './filter-draft';
import { FILTER_ID } from './filter-input';
import { LIST_ID } from './event-list';
import { copyList, saveList, useSaving } from './list-export';
import { startListScan } from './list-scan';
import { NO_CHOICES, putFilter, useList, useListChoices } from './list-store';
import { eventFilter } from '../../../core/base/protocol/events';
import { selectRows } from '../../shared/view/row-choices';
import { useView } from '../../shared/view/view-store';

const savedChoices = z.object({
  filters: z.array(z.object({ text: z.string(), enabled: z.boolean() })).catch([]),
  withinSelection: z.boolean().catch(false),
  withinRows: z.boolean().catch(false),
});

function focusIn(id: string): void {
  flushSync(() => showPane('events'));
  document.getElementById(id)?.focus();
}

function limit(name: 'withinSelection' | 'withinRows'): Pick<Command, 'checked' | 'run'> {
  return {
    checked: () => useListChoices.getState()[name],
    run() {
      useListChoices.setState((choices) => ({ [name]: !choices[name] }));
      showPane('events');
    },
  };
}

function showAll(): void {
  useListChoices.setState(({ filters }) => ({
    ...NO_CHOICES,
    filters: filters.map(({ text }) => ({ text, enabled: false })),
  }));
}

/** The list opens at the selected span by itself. */
function showEventsOf(subject?: MenuSubject): void {
  const view = useView.getState();
  const { span, row, eventName } = subject ?? { span: view.span, row: view.currentRow };
  if (eventName !== undefined) putFilter(eventFilter(eventName));
  else if (span) showAll();
  else if (row !== undefined) {
    if (!view.selectedRows.has(row)) selectRows([row]);
    useListChoices.setState({ withinRows: true });
  }
  focusIn(LIST_ID);
}

const hasLines = (): boolean => useList.getState().length > 0;

const TRACE_MENU: Omit<Command, 'menu' | 'order'>[] = [
  { id: 'events.filter', label: 'Filter Events', keys: ['Shift+E'], run: () => focusIn(FILTER_ID) },
  { id: 'events.within-selection', label: 'Only Events in the Selection', ...limit('withinSelection') },
  { id: 'events.within-rows', label: 'Only Events of the Selected Rows', ...limit('withinRows') },
  { id: 'events.show-all', label: 'Show All Events', run: showAll },
];

export default {
  panes: [{ id: 'events', title: 'Events', place: 'bottom', order: 20, component: EventsPane }],

  commands: [
    ...TRACE_MENU.map((command, index): Command => ({ ...command, menu: 'Trace', order: 410 + index })),
    { id: 'events.list', label: 'Go to the Event List', keys: ['E'], run: () => focusIn(LIST_ID) },
    {
      id: 'events.show-of',
      label: 'Show the Events of the Span or Row',
      context: {
        order: 120,
        label: 'Show in Events',
        offered: ({ span, row, eventName, event }) => event === undefined && (span ?? row ?? eventName) !== undefined,
      },
      run: showEventsOf,
    },
    { id: 'events.copy', label: 'Copy the Event List', enabled: hasLines, run: copyList },
    {
      id: 'events.save',
      label: 'Save Events as Text…',
      menu: 'File',
      order: 390,
      enabled: () => hasLines() && useSaving.getState().done === undefined,
      run: saveList,
    },
  ],
  saved: {
    key: 'events',
    save: () => useListChoices.getState(),
    restore(saved) {
      clearDraft();
      useListChoices.setState(savedChoices.safeParse(saved).data ?? NO_CHOICES);
    },
  },
  stores: [useListChoices, useSaving, { subscribe: (listener) => useList.subscribe(whenEmptinessChanges(listener)) }],
  start: startListScan,
} satisfies Feature;

/** The list's store changes with every scroll, which concerns no command. */
function whenEmptinessChanges(listener: () => void): (now: { length: number }, before: { length: number }) => void {
  return (now, before) => {
    if (now.length > 0 !== before.length > 0) listener();
  };
}
