import type { Feature } from '../../shell/app/feature';
import { currentTrace } from '../../shell/app/trace-store';
import { ComparePane } from './compare-pane';
import { compareWith, followTrace, useCompare } from './compare-store';

export default {
  commands: [
    {
      id: 'trace.compare',
      label: 'Compare With…',
      menu: 'Trace',
      order: 650,
      enabled: () => currentTrace()?.info.complete === true,
      run: compareWith,
    },
  ],
  panes: [
    {
      id: 'compare',
      title: 'Compare',
      place: 'bottom',
      order: 6,
      tab: 'findings',
      shown: () => useCompare.getState().compared !== undefined,
      component: ComparePane,
    },
  ],
  stores: [useCompare],
  start: followTrace,
} satisfies Feature;
