import { useVirtualizer, type Virtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { type ReactNode, type Ref, useEffect, useImperativeHandle, useLayoutEffect, useRef } from "react";

export type VirtualListHandle = Virtualizer<HTMLElement, Element>;

interface VirtualListProps {
  label: string;
  count: number;
  estimatedHeight: number;
  /** A row's lasting identity, where rows can be added above it. Keep the function stable between renders. */
  keyOf?: (index: number) => string | number;
  /** Keeps the reader's place as rows are added above, and follows new rows while the reader is at the end. */
  follows?: boolean;
  startsAtEnd?: boolean;
  onRange?: (first: number, last: number) => void;
  /** Told which row is at the top of the view. */
  onTop?: (index: number) => void;
  padding?: number;
  className?: string;
  ref?: Ref<VirtualListHandle>;
  children: (index: number) => ReactNode;
}

/** A scrolling list of rows of any height, of which only those in view exist. */
export function VirtualList(props: VirtualListProps): ReactNode {
  const { label, count, estimatedHeight, keyOf, follows, startsAtEnd, onRange, onTop, padding, className, ref } = props;
  const scroller = useRef<HTMLElement>(null);
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => estimatedHeight,
    getItemKey: keyOf,
    overscan: 8,
    paddingStart: padding,
    paddingEnd: padding,
    anchorTo: follows === undefined ? "start" : "end",
    followOnAppend: follows,
    scrollEndThreshold: follows ? 48 : -1,
    useFlushSync: false,
  });
  useImperativeHandle(ref, () => virtualizer, [virtualizer]);

  const startedAtEnd = useRef(startsAtEnd);
  useLayoutEffect(() => {
    if (startedAtEnd.current) virtualizer.scrollToEnd();
  }, [virtualizer]);

  const rows = virtualizer.getVirtualItems();
  const first = rows[0]?.index;
  const last = rows.at(-1)?.index;
  useEffect(() => {
    if (first !== undefined && last !== undefined) onRange?.(first, last);
  }, [first, last, onRange]);
  const top = virtualizer.range?.startIndex ?? 0;
  useEffect(() => onTop?.(top), [top, onTop]);

  return (
    <section
      ref={scroller}
      aria-label={label}
      tabIndex={0}
      className={clsx("min-h-0 flex-1 overflow-y-auto overflow-x-hidden [overflow-anchor:none]", className)}
    >
      <div className="relative" style={{ height: virtualizer.getTotalSize() }}>
        {rows.map(({ key, index, start }) => (
          <div
            key={key}
            ref={virtualizer.measureElement}
            data-index={index}
            className="absolute inset-x-0"
            style={{ top: start }}
          >
            {props.children(index)}
          </div>
        ))}
      </div>
    </section>
  );
}
