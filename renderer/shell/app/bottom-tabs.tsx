import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useSyncExternalStore } from 'react';
import { Button, IconButton } from '../../shared/ui/button';
import { ErrorBoundary } from './error-boundary';
import type { Pane } from './feature';
import { features, gather } from './features';
import { useLayout } from './layout-store';
import { useTraceStore } from './trace-store';

const choose = (tab: string): void => useLayout.setState({ tab, drawer: undefined, bottomOpen: true });
const allPanes = (): Pane[] => gather(({ panes }) => panes);
const shownPanes = (): Pane[] => allPanes().filter(({ place, shown }) => place === 'bottom' && (shown?.() ?? true));

function watchShown(changed: () => void): () => void {
  const stores = features.flatMap(({ panes, stores = [] }) => (panes?.some(({ shown }) => shown) ? stores : []));
  const stops = [useTraceStore, ...stores].map((store) => store.subscribe(changed));
  return () => stops.forEach((stop) => typeof stop === 'function' && stop());
}

export function BottomTabs(): ReactElement {
  const { tab, drawer: drawerId, bottomOpen } = useLayout();
  useSyncExternalStore(watchShown, () => shownPanes().reduce((ids, { id }) => `${ids} ${id}`, ''));
  const panes = shownPanes();
  const tabOf = (pane: Pane): Pane => panes.find(({ id }) => id === pane.tab) ?? pane;
  const tabs = panes.filter((pane) => tabOf(pane) === pane);
  const chosen = panes.find(({ id }) => id === tab) ?? tabs[0];
  const front = tabOf(chosen);
  const sharing = panes.filter((pane) => tabOf(pane) === front);
  const drawer = allPanes().find(({ id }) => id === drawerId);
  const { id: contentId, component: Content } = drawer ?? chosen;
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = tabs.indexOf(front);
    const place = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (place === undefined || event.altKey) return;
    event.preventDefault();
    const { id } = tabs[(place + tabs.length) % tabs.length];
    choose(id);
    document.getElementById(`tab-${id}`)?.focus();
  };
  return (
    <div className="pane">
      <div className="tab-bar">
        <div role="tablist" aria-label="Panes" onKeyDown={onKeyDown}>
          {tabs.map(({ id, title, badge: Badge }) => (
            <button
              key={id}
              id={`tab-${id}`}
              type="button"
              role="tab"
              aria-selected={bottomOpen && !drawer && id === front.id}
              tabIndex={id === front.id ? 0 : -1}
              onClick={() => choose(id === front.id ? chosen.id : id)}
            >
              {title}
              {Badge && <Badge />}
            </button>
          ))}
        </div>
        {bottomOpen && !drawer && sharing.length > 1 && (
          <div className="pane-switch" role="group" aria-label={`Panes under ${front.title}`}>
            {sharing.map(({ id, title }) => (
              <Button key={id} kind="quiet" aria-pressed={id === chosen.id} onClick={() => choose(id)}>
                {title}
              </Button>
            ))}
          </div>
        )}
        {bottomOpen && drawer && (
          <div className="drawer-title">
            {drawer.title}
            <IconButton icon={X} label={`Close ${drawer.title}`} onClick={() => choose(chosen.id)} />
          </div>
        )}
        <IconButton
          icon={bottomOpen ? ChevronDown : ChevronUp}
          label={bottomOpen ? 'Collapse the panes' : 'Expand the panes'}
          onClick={() => useLayout.setState({ bottomOpen: !bottomOpen })}
        />
      </div>
      {bottomOpen && (
        <div
          key={contentId}
          className="pane"
          {...(drawer
            ? { role: 'region', 'aria-label': drawer.title }
            : { role: 'tabpanel', 'aria-labelledby': `tab-${front.id}` })}
        >
          <ErrorBoundary>
            <Content />
          </ErrorBoundary>
        </div>
      )}
    </div>
  );
}
