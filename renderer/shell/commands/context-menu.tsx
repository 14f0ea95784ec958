import type { ReactElement } from 'react';
import { create } from 'zustand';
import type { MenuEntry } from '../../../core/base/protocol/app';
import { selectSpan } from '../../shared/view/navigation';
import { useView } from '../../shared/view/view-store';
import { reportError } from '../app/errors';
import type { MenuSubject } from '../app/feature';
import { byHundreds, runCommand, useCommands } from './command-table';
import { Menu } from './page-menus';

const WIDEST = 260;

interface OpenMenu {
  x: number;
  y: number;
  subject: MenuSubject;
  sections: MenuEntry[][];
  focused: Element | null;
}

const useContextMenu = create<{ open?: OpenMenu }>(() => ({}));

function sectionsFor(subject: MenuSubject): MenuEntry[][] {
  const offered = useCommands
    .getState()
    .commands.flatMap(({ id, keys, enabled, context }) => {
      if (!enabled || !context?.offered(subject)) return [];
      const label = typeof context.label === 'string' ? context.label : context.label(subject);
      return { id, label, key: keys?.[0], enabled, order: context.order };
    })
    .sort((a, b) => a.order - b.order);
  return byHundreds(offered, ({ order }) => order);
}

/** Selects the subject, and offers the commands whose `context` fits it. */
export function openContextMenu(
  { clientX: x, clientY: y }: { clientX: number; clientY: number },
  found: MenuSubject | Promise<MenuSubject>,
): void {
  const open = (subject: MenuSubject): void => {
    const { span, row } = subject;
    if (span) selectSpan(span);
    else if (row !== undefined) useView.setState({ currentRow: row, span: undefined });
    const sections = sectionsFor(subject);
    if (sections.length > 0)
      useContextMenu.setState({ open: { x, y, subject, sections, focused: document.activeElement } });
  };
  Promise.resolve(found).then(open).catch(reportError);
}

export function ContextMenu(): ReactElement | null {
  const { open } = useContextMenu();
  if (!open) return null;
  const close = (): void => {
    useContextMenu.setState({ open: undefined });
    if (open.focused instanceof HTMLElement) open.focused.focus({ preventScroll: true });
  };
  return (
    <div
      key={`${open.x} ${open.y}`}
      className="context-menu"
      style={{ left: Math.max(0, Math.min(open.x, innerWidth - WIDEST)), top: open.y }}
      onContextMenu={(event) => event.preventDefault()}
      onBlur={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget) || useContextMenu.setState({ open: undefined })
      }
    >
      <Menu
        label="Context menu"
        sections={open.sections}
        back={close}
        choose={(id) => {
          close();
          runCommand(id, open.subject);
        }}
      />
    </div>
  );
}
