import { useSession } from '../../shell/app/connection';
import type { Feature } from '../../shell/app/feature';
import { showPane } from '../../shell/app/layout-store';
import { toast } from '../../shared/ui/toast';
import { ProblemsButton, ProblemsPane } from './problems-pane';

/** There may be no trace, and so no pane to list them in. */
function announceNotices(): void {
  let told = 0;
  const tell = (): void => {
    const { notices = [] } = useSession.getState();
    for (const notice of notices.slice(told)) toast(notice, 'error');
    told = notices.length;
  };
  useSession.subscribe(tell);
  tell();
}

export default {
  start: announceNotices,
  panes: [{ id: 'problems', title: 'Problems', place: 'drawer', order: 90, component: ProblemsPane }],
  toolbarItems: [{ id: 'problems', order: 900, component: ProblemsButton }],
  commands: [
    { id: 'trace.problems', label: 'Show Problems', menu: 'Trace', order: 910, run: () => showPane('problems') },
  ],
} satisfies Feature;
