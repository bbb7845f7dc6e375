// A value that changes often, for something that is costly to draw.
import { useEffect, useRef, useState } from 'react';

/** Follows `value`, at most once in `milliseconds`, and always ends on the newest. */
export function useThrottled<T>(value: T, milliseconds: number): T {
  const [shown, setShown] = useState(value);
  const shownAt = useRef(0);
  useEffect(() => {
    const show = (): void => {
      shownAt.current = performance.now();
      setShown(value);
    };
    const timer = setTimeout(show, shownAt.current + milliseconds - performance.now());
    return () => clearTimeout(timer);
  }, [value, milliseconds]);
  return shown;
}
