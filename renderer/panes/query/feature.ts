import { createElement, lazy, type ReactElement, Suspense } from 'react';
import type { Feature, MenuSubject } from '../../shell/app/feature';
import { showPane } from '../../shell/app/layout-store';
import { currentTrace, useTraceStore } from '../../shell/app/trace-store';
import { useView } from '../../shared/view/view-store';
import { drawingOfRow, followDrawings, removeDrawing } from './drawings';
import { restoreQueries, saveQueries, useSql } from './query-store';

/** The editor is large, so it is fetched when the tab is first shown. */
const LazyPane = lazy(async () => ({ default: (await import('./query-pane')).QueryPane }));
const QueryPane = (): ReactElement => createElement(Suspense, null, createElement(LazyPane));

const chosenDrawing = (subject?: MenuSubject): ReturnType<typeof drawingOfRow> =>
  drawingOfRow(subject?.row ?? useView.getState().currentRow);
const offered = (subject: MenuSubject): boolean => drawingOfRow(subject.row) !== undefined;
const hasDrawings = (): boolean => useSql.getState().drawings.length > 0;

export default {
  panes: [{ id: 'query', title: 'Query', place: 'bottom', order: 60, component: QueryPane }],
  commands: [
    {
      id: 'query.write',
      label: 'Write a Query',
      menu: 'Trace',
      order: 500,
      keys: ['Q'],
      run() {
        useSql.setState({ wantsFocus: true });
        showPane('query');
      },
    },
    {
      id: 'query.edit-row',
      label: 'Edit the Row’s Query',
      enabled: hasDrawings,
      context: { order: 340, label: 'Edit Its Query', offered },
      run(subject) {
        useSql.setState(({ text }) => ({ text: chosenDrawing(subject)?.sql ?? text, wantsFocus: true }));
        showPane('query');
      },
    },
    {
      id: 'query.remove-row',
      label: 'Remove the Query’s Row',
      enabled: hasDrawings,
      context: { order: 341, label: 'Remove the Row', offered },
      run(subject) {
        const drawing = chosenDrawing(subject);
        if (drawing) removeDrawing(drawing.name);
      },
    },
  ],
  saved: { key: 'query', save: saveQueries, restore: (saved) => restoreQueries(saved, currentTrace()?.opening) },
  stores: [useSql],
  start() {
    followDrawings();
    // A result holds the ids of one load.
    useTraceStore.subscribe(({ trace }, before) => {
      if (trace?.queries !== before.trace?.queries) useSql.setState({ ran: undefined, running: false });
    });
  },
} satisfies Feature;
