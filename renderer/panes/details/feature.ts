import { Route } from 'lucide-react';
import type { Feature } from '../../shell/app/feature';
import { useView } from '../../shared/view/view-store';
import { DetailsPane } from './details-pane';
import { askWhy, hidePathWithSelection, subjectOfWhy, useWhyPath } from './why-path';

export default {
  start: hidePathWithSelection,
  stores: [useView, useWhyPath],
  panes: [{ id: 'details', title: 'Details', place: 'bottom', order: 10, component: DetailsPane }],
  commands: [
    {
      id: 'why.ask',
      label: 'Why?',
      menu: 'Trace',
      order: 100,
      keys: ['Y'],
      icon: Route,
      toolbar: 700,
      enabled: () => subjectOfWhy() !== undefined,
      context: { order: 100, label: 'Why?', offered: () => subjectOfWhy() !== undefined },
      run: askWhy,
    },
  ],
} satisfies Feature;
