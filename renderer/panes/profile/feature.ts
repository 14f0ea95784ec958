import type { Feature } from '../../shell/app/feature';
import { showPane, useLayout } from '../../shell/app/layout-store';
import { type OpenTrace, useTraceStore } from '../../shell/app/trace-store';
import { isOutdated } from '../../shell/app/errors';
import { useView } from '../../shared/view/view-store';
import { supplySymbols } from './profile-notes';
import { ProfilePane } from './profile-pane';
import { chooseSource, NOTHING_CHOSEN, useProfile } from './profile-store';
import { hasSamples, profileTime, timeOf } from './profile-time';

/** With samples alone the timeline is only ticks, and no other pane has anything to say. */
async function showIfSamplesAlone({ info, queries }: OpenTrace): Promise<void> {
  if (!hasSamples() || info.eventTypes.some(({ handled }) => handled)) return;
  try {
    if (!(await queries.profileSources()).samplesAlone) return;
    showPane('profile');
    useLayout.setState({ tall: true });
  } catch (error) {
    if (!isOutdated(error)) throw error;
  }
}

export default {
  panes: [{ id: 'profile', title: 'Profile', place: 'bottom', order: 50, component: ProfilePane }],
  commands: [
    { id: 'profile.show', label: 'Show the Profile', run: () => showPane('profile') },
    {
      id: 'profile.time',
      label: 'Profile What Ran During the Span',
      context: {
        order: 125,
        label: 'Profile What Ran Then',
        offered: (subject) => timeOf(subject) !== undefined && hasSamples(),
      },
      enabled: hasSamples,
      run: (subject) => profileTime(subject ?? { span: useView.getState().span }),
    },
    {
      id: 'profile.symfs',
      label: 'Folder of Programs…',
      menu: 'Trace',
      submenu: 'Symbols',
      order: 850,
      service: 'desktop',
      run: () => supplySymbols('symfs'),
    },
    {
      id: 'profile.kallsyms',
      label: 'Kernel’s kallsyms…',
      menu: 'Trace',
      submenu: 'Symbols',
      order: 851,
      run: () => supplySymbols('kallsyms'),
    },
  ],
  gestures: [
    { input: 'Double-click a frame, or Enter', action: 'Zoom the flame graph to it; Esc zooms out' },
    { input: 'Arrow keys in the flame graph', action: 'Go from frame to frame; I inverts' },
  ],
  start() {
    // Only this pane has a button that gives the room back.
    useLayout.subscribe(({ tab, tall }) => void (tall && tab !== 'profile' && useLayout.setState({ tall: false })));
    let seen: number | undefined;
    useTraceStore.subscribe(({ trace }, before) => {
      if (trace?.epoch !== before.trace?.epoch) useProfile.setState(NOTHING_CHOSEN);
      if (trace?.opening !== before.trace?.opening) {
        chooseSource(undefined);
        useProfile.setState({ search: '' });
        useLayout.setState({ tall: false });
      }
      if (!trace?.info.complete || trace.opening === seen) return;
      seen = trace.opening;
      void showIfSamplesAlone(trace);
    });
  },
} satisfies Feature;
