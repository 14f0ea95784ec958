import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import { Group, Panel, Separator, usePanelRef } from 'react-resizable-panels';
import { BottomTabs } from './bottom-tabs';
import { ErrorBoundary } from './error-boundary';
import type { Pane } from './feature';
import { gather } from './features';
import { useLayout } from './layout-store';
import { setPreference, usePreferences } from './preferences';

const READABLE_HEIGHT = 220;
const TALL_SHARE = 0.66;

const EDGES = {
  side: {
    label: 'Resize the process list',
    flag: 'sideOpen',
    size: () => (innerWidth < 1600 ? 330 : 400),
    least: 200,
    closed: 0,
  },
  bottom: {
    label: 'Resize the panes',
    flag: 'bottomOpen',
    size: () => Math.round(Math.max(READABLE_HEIGHT, Math.min(320, innerHeight * 0.3))),
    least: 100,
    closed: 29,
  },
} as const;

/** The main content with a panel at one edge, whose size is remembered and which the layout store opens. */
function Split(props: { edge: keyof typeof EDGES; panel: ReactNode; children: ReactNode }): ReactElement {
  const { label, flag, size, least, closed } = EDGES[props.edge];
  const preference = `${props.edge}Size`;
  const handle = usePanelRef();
  const [firstSize] = useState(() => Math.max(least, Number(usePreferences.getState()[preference]) || size()));
  const openSize = useRef(firstSize);
  const open = useLayout((layout) => layout[flag]);
  const calls = useLayout((layout) => (props.edge === 'bottom' ? layout.calls : 0));
  const tall = useLayout((layout) => props.edge === 'bottom' && layout.tall);
  const answered = useRef(calls);
  useEffect(() => {
    if (calls !== answered.current) openSize.current = Math.max(openSize.current, READABLE_HEIGHT);
    answered.current = calls;
    if (open) handle.current?.resize(Math.max(openSize.current, tall ? TALL_SHARE * innerHeight : 0));
    else handle.current?.collapse();
  }, [open, calls, tall, handle]);

  const parts = [
    <Panel key="main" minSize={140} className="pane">
      {props.children}
    </Panel>,
    <Separator key="line" className="splitter" aria-label={label} />,
    <Panel
      key="edge"
      className="pane"
      panelRef={handle}
      defaultSize={firstSize}
      minSize={least}
      collapsible
      collapsedSize={closed}
      groupResizeBehavior="preserve-pixel-size"
    >
      {props.panel}
    </Panel>,
  ];
  return (
    <Group
      orientation={props.edge === 'side' ? 'horizontal' : 'vertical'}
      resizeTargetMinimumSize={{ coarse: 16, fine: 5 }}
      onLayoutChanged={(_, { isUserInteraction }) => {
        if (!isUserInteraction) return;
        // The panel has its new size only after the next layout.
        requestAnimationFrame(() => {
          if (!handle.current) return;
          const isOpen = !handle.current.isCollapsed();
          if (isOpen) setPreference(preference, (openSize.current = Math.round(handle.current.getSize().inPixels)));
          useLayout.setState({ [flag]: isOpen, ...(props.edge === 'bottom' && { tall: false }) });
        });
      }}
    >
      {props.edge === 'side' ? parts.reverse() : parts}
    </Group>
  );
}

function Stack({ panes, hidden }: { panes: Pane[]; hidden?: boolean }): ReactElement[] {
  return panes.map(({ id, title, component: Content }) => (
    <section key={id} className="pane" aria-label={title} hidden={hidden}>
      <ErrorBoundary>
        <Content />
      </ErrorBoundary>
    </section>
  ));
}

export function Workbench(): ReactElement {
  const sideOpen = useLayout((layout) => layout.sideOpen);
  const at = (place: Pane['place']): Pane[] => gather(({ panes }) => panes).filter((pane) => pane.place === place);
  return (
    <Split edge="bottom" panel={<BottomTabs />}>
      <Split edge="side" panel={<Stack panes={at('side')} hidden={!sideOpen} />}>
        <Stack panes={at('main')} />
      </Split>
    </Split>
  );
}
