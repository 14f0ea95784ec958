import type { Feature } from '../../shell/app/feature';
import { showPane, useLayout } from '../../shell/app/layout-store';
import { useTraceStore } from '../../shell/app/trace-store';
import { useView } from '../../shared/view/view-store';
import { copyFinding } from './finding-detail';
import { FindingsBadge, FindingsPane } from './findings-pane';
import { caught, chosenFinding, followTrace, stepCase, useFindings } from './findings-store';

const enabled = (): boolean => chosenFinding() !== undefined;

/** Findings say nothing of a span that the user picks, so they make way for its details. */
function yieldToDetails(): void {
  useView.subscribe(({ span }, before) => {
    const { tab = 'findings', drawer, bottomOpen } = useLayout.getState();
    if (span && span !== before.span && tab === 'findings' && !drawer && bottomOpen)
      useLayout.setState({ tab: 'details' });
  });
}

/** They are the first view of each trace. A comparison brings its other trace in, and stays in front. */
function leadWithEachTrace(): void {
  useTraceStore.subscribe(({ trace }, before) => {
    if (trace?.opening !== before.trace?.opening && useLayout.getState().tab !== 'compare')
      useLayout.setState({ tab: undefined });
  });
}

function step(direction: 1 | -1): Promise<void> {
  // Details follows the path of each case too.
  if (useLayout.getState().tab !== 'details') showPane('findings');
  return stepCase(direction);
}

export default {
  start() {
    followTrace();
    leadWithEachTrace();
    yieldToDetails();
  },
  stores: [useFindings],
  saved: {
    key: 'caughtShown',
    save: () => caught.wasShown || undefined,
    restore: (saved) => void (caught.wasShown = saved === true),
  },
  panes: [
    { id: 'findings', title: 'Findings', place: 'bottom', order: 5, component: FindingsPane, badge: FindingsBadge },
  ],
  commands: [
    {
      id: 'findings.next',
      label: 'Next Case of a Finding',
      menu: 'Trace',
      order: 110,
      keys: ['N'],
      enabled,
      run: () => step(1),
    },
    {
      id: 'findings.previous',
      label: 'Previous Case of a Finding',
      menu: 'Trace',
      order: 111,
      keys: ['Shift+N'],
      enabled,
      run: () => step(-1),
    },
    {
      id: 'findings.copy',
      label: 'Copy the Finding as Markdown',
      menu: 'Trace',
      order: 112,
      enabled,
      run: copyFinding,
    },
  ],
} satisfies Feature;
