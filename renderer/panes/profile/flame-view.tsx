import { type KeyboardEvent, type MouseEvent, type ReactElement, useEffect, useId, useRef, useState } from 'react';
import type { FlameBox, FlameGraph } from '../../../core/base/protocol/profile';
import { drawFlame, FLAME_LINE, flameHeight } from '../../../core/draw/draw-flame';
import { openContextMenu } from '../../shell/commands/context-menu';
import { useChartTheme } from '../../timeline/chart-theme';
import { useCanvas } from '../../timeline/use-canvas';
import { pathTo, placeOf, toggleInverted, useProfile } from './profile-store';

const MARGIN = 4;
const HINT = 'Click a frame to mark it on the timeline; double-click or Enter zooms';

/** Where an arrow key leads from a box. */
function neighbour(graph: FlameGraph, place: number, key: string): number | undefined {
  const { depth, parent } = graph[place];
  if (key === 'ArrowUp') return parent;
  if (key === 'ArrowDown') return graph[place + 1]?.parent === place ? place + 1 : -1;
  if (key === 'ArrowLeft') return graph.findLastIndex((box, at) => at < place && box.depth === depth);
  if (key === 'ArrowRight') return graph.findIndex((box, at) => at > place && box.depth === depth);
  return key === 'Home' ? 0 : undefined;
}

export function FlameView({ graph, describe }: { graph: FlameGraph; describe(box: FlameBox): string }): ReactElement {
  const { chosen, search, zoom } = useProfile();
  const theme = useChartTheme();
  const scroller = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const sized = useCanvas(canvas);
  const statusId = useId();
  const [top, setTop] = useState(0);
  const [hovered, setHovered] = useState<FlameBox>();
  const place = chosen?.path ? placeOf(graph, chosen.path) : -1;

  useEffect(() => {
    if (!sized) return;
    const { surface, width, height, density } = sized;
    const byName = search.trim() === '' ? undefined : (box: FlameBox) => box.matches === true;
    const highlight = chosen && !chosen.path ? (box: FlameBox) => box.id === chosen.id : byName;
    const area = { x: MARGIN, y: MARGIN - top, width: width - 2 * MARGIN, height };
    surface.paint(width, height, density, () => {
      surface.rect(0, 0, width, height, theme.background);
      drawFlame(surface, { graph, theme, area, chosen: place, highlight });
    });
  }, [sized, graph, theme, top, place, chosen, search]);

  // A function that is chosen in the table is brought into view where it is widest.
  const width = (box: FlameBox): number => (box.id === chosen?.id ? box.right - box.left : 0);
  const widest = graph.reduce((most, box) => (width(box) > width(most) ? box : most), graph[0]);
  const depth = place >= 0 ? graph[place].depth : width(widest) > 0 ? widest.depth : undefined;
  useEffect(() => {
    const element = scroller.current;
    if (!element || depth === undefined) return;
    const lowest = (depth + 1) * FLAME_LINE + 2 * MARGIN - element.clientHeight;
    element.scrollTop = Math.min(depth * FLAME_LINE, Math.max(lowest, element.scrollTop));
  }, [depth]);

  const placeAt = ({ clientX, clientY }: MouseEvent): number => {
    const bounds = canvas.current!.getBoundingClientRect();
    const across = (clientX - bounds.left - MARGIN) / (bounds.width - 2 * MARGIN);
    const line = Math.floor((clientY - bounds.top + top - MARGIN) / FLAME_LINE);
    return graph.findIndex((box) => box.depth === line && box.left <= across && across < box.right);
  };
  const choose = (at: number): void => {
    const { id, name, kind } = graph[Math.max(0, at)];
    useProfile.setState({ chosen: at < 0 ? undefined : { id, name, kind, path: pathTo(graph, at) } });
  };
  const zoomTo = (at: number): void => useProfile.setState({ zoom: pathTo(graph, at) });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const next = neighbour(graph, Math.max(0, place), event.key);
    if (next !== undefined) choose(place < 0 ? Math.max(0, placeOf(graph, zoom)) : next < 0 ? place : next);
    else if (event.key === 'Enter' && place >= 0) zoomTo(place);
    else if (event.key === 'Escape' && zoom.length > 0) zoomTo(0);
    else if (event.key === 'Escape' && chosen) choose(-1);
    else if (event.key.toLowerCase() === 'i') toggleInverted();
    else return;
    setHovered(undefined);
    event.preventDefault();
  };
  const onContextMenu = (event: MouseEvent): void => {
    const at = placeAt(event);
    event.preventDefault();
    if (at < 0) return;
    choose(at);
    openContextMenu(event, { text: graph[at].name });
  };

  const described = hovered && graph.includes(hovered) ? hovered : (graph[place] as FlameBox | undefined);
  return (
    <div className="flame">
      <div
        ref={scroller}
        className="flame-scroller"
        role="application"
        aria-label="Flame graph"
        aria-describedby={statusId}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      >
        <div style={{ height: flameHeight(graph) + 2 * MARGIN }}>
          <canvas
            ref={canvas}
            aria-hidden
            onMouseMove={(event) => setHovered(graph[placeAt(event)])}
            onMouseLeave={() => setHovered(undefined)}
            onClick={(event) => choose(placeAt(event))}
            onDoubleClick={(event) => zoomTo(placeAt(event))}
            onContextMenu={onContextMenu}
          />
        </div>
      </div>
      <p id={statusId} className={described ? 'flame-status ellipsis' : 'flame-status ellipsis muted'} role="status">
        {described ? describe(described) : HINT}
      </p>
    </div>
  );
}
