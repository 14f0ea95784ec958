import type { Feature } from '../../shell/app/feature';
import { useLayout } from '../../shell/app/layout-store';
import { FILTER_ID } from './filter-bar';
import { ProcessList } from './process-list';

function focusFilter(): void {
  useLayout.setState({ sideOpen: true });
  // A closed list has to open first.
  requestAnimationFrame(() => document.getElementById(FILTER_ID)?.focus());
}

export default {
  commands: [
    {
      id: 'rows.filter',
      label: 'Filter Rows',
      menu: 'View',
      submenu: 'Rows',
      order: 329,
      keys: ['Ctrl+Shift+F'],
      run: focusFilter,
    },
  ],
  panes: [{ id: 'processes', title: 'Processes', place: 'side', order: 10, component: ProcessList }],
} satisfies Feature;
