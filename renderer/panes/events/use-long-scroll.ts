import { type RefObject, useLayoutEffect, useRef, useState } from 'react';
import { onScreen, scrollTo } from './list-navigation';
import { useList } from './list-store';

export const LINE_HEIGHT = 20;
const HEAD_HEIGHT = 24;
/** Browsers stop at about 33 million device pixels, and lose precision well before. */
const TALLEST_CONTENT = 4_000_000;

export interface LongScroll {
  scroller: RefObject<HTMLDivElement | null>;
  /** Of the lines in view. */
  height: number;
  /** What the scroll bar measures. */
  contentHeight: number;
  onScroll(): void;
}

/**
 * Ties a scroll bar to the list's `top`. Where the lines are taller than an element may be, the bar is to scale, and
 * the wheel moves `top` itself so that no line is skipped.
 */
export function useLongScroll(top: number, length: number): LongScroll {
  const scroller = useRef<HTMLDivElement>(null);
  /** The last place of the bar that agrees with `top`. */
  const agreed = useRef({ top: NaN, scrollTop: 0 });
  const [height, setHeight] = useState(0);
  const scaled = length * LINE_HEIGHT > TALLEST_CONTENT;
  const contentHeight = scaled ? TALLEST_CONTENT : length * LINE_HEIGHT;
  const pixelsPerLine = scaled ? (contentHeight - height) / (length - height / LINE_HEIGHT) : LINE_HEIGHT;

  useLayoutEffect(() => {
    const element = scroller.current!;
    const measure = (): void => {
      const room = Math.max(0, element.clientHeight - HEAD_HEIGHT);
      onScreen.lines = room / LINE_HEIGHT;
      setHeight(room);
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const element = scroller.current!;
    // Setting the bar to where the user has just put it would end their smooth scroll.
    if (agreed.current.top === top && !scaled) return;
    element.scrollTop = top * pixelsPerLine;
    agreed.current = { top, scrollTop: element.scrollTop };
  }, [top, pixelsPerLine, scaled, contentHeight]);

  useLayoutEffect(() => {
    if (!scaled) return undefined;
    const element = scroller.current!;
    const onWheel = (event: WheelEvent): void => {
      if (event.ctrlKey) return;
      event.preventDefault();
      const lines = [1 / LINE_HEIGHT, 1, onScreen.lines][event.deltaMode];
      scrollTo(useList.getState().top + event.deltaY * lines);
    };
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, [scaled]);

  const onScroll = (): void => {
    const { scrollTop } = scroller.current!;
    if (scrollTop === agreed.current.scrollTop) return;
    const atEnd = scrollTop >= contentHeight - height - 1;
    scrollTo(atEnd && scrollTop > 0 ? Infinity : scrollTop / pixelsPerLine);
    agreed.current = { top: useList.getState().top, scrollTop };
  };
  return { scroller, height, contentHeight, onScroll };
}
