import { useLayoutEffect, useRef } from "preact/hooks";
import { useViewport } from "./use_viewport";

/** Browsers limit an element's height. A longer list scrolls faster than its scroll bar moves. */
const tallest = 8_000_000;
const spare = 4;

/** For a list of equally high rows, of which only those near the viewport exist. */
export function useRows(total: number, rowHeight: number) {
  const scroller = useRef<HTMLDivElement>(null);
  const viewport = useViewport(scroller);
  const height = Math.min(total * rowHeight, tallest);
  const speed = height < tallest ? 1 : (total * rowHeight - viewport.height) / (height - viewport.height);
  const offset = viewport.top * speed;
  const end = Math.min(total, Math.ceil((offset + viewport.height) / rowHeight) + spare);
  const first = Math.min(end, Math.max(0, Math.floor(offset / rowHeight) - spare));

  // When rows come or go the speed changes, and those in view must stay where they are.
  const lastSpeed = useRef(speed);
  useLayoutEffect(() => {
    if (scroller.current && speed !== lastSpeed.current) {
      scroller.current.scrollTop = Math.round((viewport.top * lastSpeed.current) / speed);
    }
    lastSpeed.current = speed;
  });

  return {
    scroller,
    height,
    indices: Array.from({ length: end - first }, (_, index) => first + index),
    perPage: Math.max(1, Math.floor(viewport.height / rowHeight) - 1),
    topOf: (index: number) => Math.round(viewport.top - offset + index * rowHeight),
    /** Scrolls as little as it takes to show the row. */
    reveal: (index: number) => {
      const element = scroller.current;
      if (element) {
        const least = Math.ceil(((index + 1) * rowHeight - element.clientHeight) / speed);
        element.scrollTop = Math.max(least, Math.min(element.scrollTop, Math.floor((index * rowHeight) / speed)));
      }
    },
  };
}
