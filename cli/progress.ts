// Shows a search's log and progress: a bar on a terminal, and a plain line now and then in a pipe.
import { meanOverCurves } from '../core/model/dataset';
import type { Progress } from '../core/run/events';
import { now } from '../core/run/stopwatch';

const BAR_WIDTH = 20;
const SECONDS_BETWEEN_LINES = 3;

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

function describe({ fraction, secondsLeft, point, evaluationsPerSecond, activity }: Progress): string {
  return [
    `${Math.floor(100 * fraction)}%`.padStart(4),
    ...(secondsLeft === undefined ? [] : [`${clock(secondsLeft)} left`]),
    ...(point ? [`χ² ${meanOverCurves(point.chi2).toFixed(2)}`] : []),
    ...(evaluationsPerSecond > 0 ? [`${Math.round(evaluationsPerSecond).toLocaleString('en')}/s`] : []),
    activity,
  ].join('  ');
}

interface Display {
  onLog(line: string): void;
  onProgress(progress: Progress): void;
  close(): void;
}

export function displayOn(stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'>): Display {
  let bar = '';
  let lastLine = now();
  const redraw = (above: string): void => void stream.write(stream.isTTY ? `\r\x1b[K${above}${bar}` : above);
  return {
    onLog: (line) => redraw(`${line}\n`),
    onProgress(progress) {
      if (stream.isTTY) {
        const filled = Math.round(BAR_WIDTH * progress.fraction);
        // The results are printed by then.
        bar =
          progress.fraction === 1
            ? ''
            : `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${describe(progress)}`.slice(
                0,
                (stream.columns || 80) - 1,
              );
        redraw('');
      } else if (now() >= lastLine + SECONDS_BETWEEN_LINES && progress.fraction < 1) {
        lastLine = now();
        redraw(`${describe(progress)}\n`);
      }
    },
    close() {
      bar = '';
      redraw('');
    },
  };
}
