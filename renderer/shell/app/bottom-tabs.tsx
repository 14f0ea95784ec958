import { ChevronDown, ChevronUp } from 'lucide-react';
import type { KeyboardEvent, ReactElement } from 'react';
import { IconButton } from '../../shared/ui/button';
import { ErrorBoundary } from './error-boundary';
import type { Pane } from './feature';
import { useLayout } from './layout-store';

const choose = (tab: string): void => useLayout.setState({ tab, bottomOpen: true });

export function BottomTabs({ panes }: { panes: Pane[] }): ReactElement {
  const { tab, bottomOpen } = useLayout();
  const front = panes.find(({ id }) => id === tab) ?? panes[0];
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = panes.indexOf(front);
    const place = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (place === undefined || event.altKey) return;
    event.preventDefault();
    const { id } = panes[(place + panes.length) % panes.length];
    choose(id);
    document.getElementById(`tab-${id}`)?.focus();
  };
  return (
    <div className="pane">
      <div className="tab-bar">
        <div role="tablist" aria-label="Panes" onKeyDown={onKeyDown}>
          {panes.map(({ id, title, badge: Badge }) => (
            <button
              key={id}
              id={`tab-${id}`}
              type="button"
              role="tab"
              aria-selected={bottomOpen && id === front.id}
              tabIndex={id === front.id ? 0 : -1}
              onClick={() => choose(id)}
            >
              {title}
              {Badge && <Badge />}
            </button>
          ))}
        </div>
        <IconButton
          icon={bottomOpen ? ChevronDown : ChevronUp}
          label={bottomOpen ? 'Collapse the panes' : 'Expand the panes'}
          onClick={() => useLayout.setState({ bottomOpen: !bottomOpen })}
        />
      </div>
      {bottomOpen && (
        <div key={front.id} className="pane" role="tabpanel" aria-labelledby={`tab-${front.id}`}>
          <ErrorBoundary>
            <front.component />
          </ErrorBoundary>
        </div>
      )}
    </div>
  );
}
