import { Check, ChevronRight } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useLayoutEffect, useRef, useState } from 'react';
import type { MenuEntry } from '../../../core/base/protocol/app';
import { keyLabel } from './keys';
import { chooseFromMenu, useMenus } from './menu-model';

/** Moves the focus among a menu's own items, and round at its ends. */
function moveFocus(menu: HTMLElement | null, step: number): void {
  const items = [...(menu?.querySelectorAll<HTMLElement>(':scope > div > button:enabled') ?? [])];
  const at = items.findIndex((item) => item === document.activeElement);
  items.at(at < 0 ? Math.min(step, 0) : (at + step) % items.length)?.focus();
}

interface MenuProps {
  label: string;
  sections: MenuEntry[][];
  choose(id: string): void;
  /** Of a submenu. */
  back?(): void;
}

export function Menu({ label, sections, choose, back }: MenuProps): ReactElement {
  const [openId, setOpenId] = useState<string>();
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const menu = ref.current!;
    // One that hung out of the page would scroll it, and so slide from under the pointer and close.
    const { top, bottom } = menu.getBoundingClientRect();
    menu.style.marginTop = `${-Math.max(0, Math.min(top, bottom - innerHeight))}px`;
    menu.focus({ preventScroll: true });
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') moveFocus(ref.current, event.key === 'ArrowUp' ? -1 : 1);
    else if (back && (event.key === 'ArrowLeft' || event.key === 'Escape')) back();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const item = ({ id, label, key, enabled, checked, children }: MenuEntry, isFirst: boolean): ReactElement => (
    <div key={id} role="none" className={isFirst ? 'menu-slot first' : 'menu-slot'}>
      <button
        type="button"
        role={checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
        data-command={id}
        tabIndex={-1}
        disabled={!enabled}
        aria-checked={checked}
        aria-haspopup={children && 'menu'}
        aria-expanded={children && openId === id}
        onClick={() => (children ? setOpenId(id) : choose(id))}
        onPointerEnter={({ currentTarget }) => {
          if (openId !== id) currentTarget.focus();
          setOpenId(children && enabled ? id : undefined);
        }}
        onKeyDown={(event) => {
          if (!children || event.key !== 'ArrowRight') return;
          setOpenId(id);
          event.preventDefault();
          event.stopPropagation();
        }}
      >
        <Check aria-hidden visibility={checked ? undefined : 'hidden'} />
        <span className="ellipsis spacer">{label}</span>
        {key && (
          <span className="muted" aria-hidden>
            {keyLabel(key)}
          </span>
        )}
        {children && <ChevronRight aria-hidden />}
      </button>
      {children && openId === id && (
        <Menu
          label={label}
          sections={[children]}
          choose={choose}
          back={() => {
            ref.current?.querySelector<HTMLElement>('[aria-expanded=true]')?.focus();
            setOpenId(undefined);
          }}
        />
      )}
    </div>
  );
  return (
    <div ref={ref} className="menu" role="menu" aria-label={label} tabIndex={-1} onKeyDown={onKeyDown}>
      {sections.flatMap((section, index) => section.map((entry, at) => item(entry, index > 0 && at === 0)))}
    </div>
  );
}

/** The menus of a browser, which has no native ones to lend. */
export function PageMenus(): ReactElement {
  const menus = useMenus();
  const [open, setOpen] = useState<number>();
  const bar = useRef<HTMLDivElement>(null);
  const close = (): void => {
    bar.current?.querySelector<HTMLElement>('[aria-expanded=true]')?.focus();
    setOpen(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (step && open !== undefined) setOpen((open + step + menus.length) % menus.length);
    else if (step) moveFocus(bar.current, step);
    else if (event.key === 'Escape' && open !== undefined) close();
    else if (event.key === 'ArrowDown') (event.target as HTMLElement).click();
    else return;
    event.preventDefault();
  };
  return (
    <div
      ref={bar}
      className="menu-bar"
      role="menubar"
      aria-label="Menus"
      onKeyDown={onKeyDown}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || setOpen(undefined)}
    >
      {menus.map(({ name, sections }, index) => (
        <div key={name} role="none" className="menu-slot">
          <button
            type="button"
            role="menuitem"
            tabIndex={index === 0 ? 0 : -1}
            aria-haspopup="menu"
            aria-expanded={open === index}
            onClick={() => setOpen(open === index ? undefined : index)}
            onPointerEnter={() => open !== undefined && setOpen(index)}
          >
            {name}
          </button>
          {open === index && (
            <Menu
              label={name}
              sections={sections}
              choose={(id) => {
                close();
                chooseFromMenu(id);
              }}
            />
          )}
        </div>
      ))}
    </div>
  );
}
