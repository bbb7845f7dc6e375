// The log of a run.
import { memo, useLayoutEffect, useRef } from 'react';
import { useSize } from './use-size';

/** It follows the newest line, unless the reader has scrolled up. */
export const Log = memo(function Log({ lines }: { lines: readonly string[] }) {
  const box = useRef<HTMLPreElement>(null);
  const following = useRef(true);
  const { height } = useSize(box);
  useLayoutEffect(() => {
    if (following.current) box.current!.scrollTop = box.current!.scrollHeight;
  }, [lines, height]);
  return (
    <pre
      ref={box}
      className="log"
      tabIndex={0}
      role="group"
      aria-label="Lines of the log"
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        following.current = scrollTop + clientHeight > scrollHeight - 24;
      }}
    >
      {lines.join('\n')}
    </pre>
  );
});
