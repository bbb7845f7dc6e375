// The 3D view: an assembly with its mates, axes and contacts.
import { Camera, Focus, MonitorOff } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type PointerEvent } from 'react';
import { messageOf } from '../../core/errors';
import { GLYCAN } from '../../core/report/colours';
import { BUILT } from '../../core/report/model-trace';
import { useTheme } from '../state/theme';
import { IconButton } from '../ui/button';
import { Segmented } from '../ui/choices';
import { Placeholder, Spinner } from '../ui/feedback';
import { SubunitTag } from '../ui/subunit-tag';
import { useSize } from '../ui/use-size';
import { latestOnly } from '../workers/latest-only';
import type { Molecule, Scene, Style } from './scene';
import type { Frame } from './stage';
import { Triad } from './triad';
import { useViewpoint } from './use-viewpoint';
import { viewerClient } from './viewer-client';
import { afterKey, panned, turned, zoomed } from './viewpoint';

interface ViewerProps {
  label: string;
  molecules: readonly Molecule[];
  /** Of the subunits, for the legend. */
  names: readonly string[];
  scene: Scene;
  /** It changes often during a search, so it is not drawn finer than the screen. */
  live?: boolean;
  /** The view stays as it is when the molecules change, since they are parts of one structure. */
  steady?: boolean;
  /** Receives a PNG of the view on white, large enough to print. */
  onPicture?: (png: Promise<Blob>) => void;
}

const SURFACE_ABOVE_RESIDUES = 4000;
const PICTURE_PIXELS = 2400;

export function Viewer({ label, molecules, names, scene, live, steady, onPicture }: ViewerProps) {
  const holder = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(holder);
  const dark = useTheme((state) => state.dark);
  const [client] = useState(viewerClient);
  const { view, framing, change, reset } = useViewpoint(molecules, scene, height > width, steady);
  const [chosenStyle, setStyle] = useState<Style>();
  const [drawn, setDrawn] = useState<Frame>();
  const [failure, setFailure] = useState<string>();
  const draw = useMemo(() => latestOnly(client.draw), [client]);

  const residues = molecules.reduce((sum, it, i) => sum + it.structure.trace.length * scene.bodies[i].copies.length, 0);
  const style = chosenStyle ?? (residues > SURFACE_ABOVE_RESIDUES ? 'surface' : 'cartoon');
  const frame = useMemo((): Frame => {
    const pixels = (length: number): number => Math.round(length * (live ? Math.min(2, devicePixelRatio) : 2));
    const background = dark ? '#171b22' : '#ffffff';
    return { scene, style, view, width: pixels(width), height: pixels(height), background, dark, framing };
  }, [scene, style, view, width, height, dark, framing, live]);

  useEffect(() => {
    const element = holder.current!;
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      change((old) => zoomed(old, Math.exp(-event.deltaY / 600)));
    };
    element.append(client.canvas);
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, [client, change]);

  useEffect(() => {
    if (frame.width === 0 || frame.height === 0 || failure) return;
    draw(frame, molecules).then(
      (result) => result && setDrawn(frame),
      (error) => setFailure(messageOf(error)),
    );
  }, [draw, frame, molecules, failure]);

  function drag({ buttons, shiftKey, movementX, movementY, currentTarget, pointerId }: PointerEvent): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const side = Math.min(width, height);
    change((old) => (shiftKey || buttons > 1 ? panned : turned)(old, movementX / side, movementY / side));
  }

  function takePicture(): void {
    const factor = PICTURE_PIXELS / Math.max(width, height);
    const size = { width: Math.round(width * factor), height: Math.round(height * factor) };
    onPicture!(client.photograph({ ...frame, ...size, background: '#ffffff', dark: false }, molecules));
    void client.draw(frame, molecules).catch((error) => setFailure(messageOf(error)));
  }

  return (
    <div className="viewer" data-drawn={drawn !== undefined} aria-busy={!live && !failure && drawn !== frame}>
      <div
        ref={holder}
        className="viewer-canvas"
        hidden={failure !== undefined}
        role="application"
        aria-label={`${label}. Arrow keys turn it, with Shift they move it, and plus and minus zoom.`}
        tabIndex={0}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={drag}
        onContextMenu={(event) => event.preventDefault()}
        onKeyDown={(event) => {
          const next = event.ctrlKey || event.metaKey ? undefined : afterKey(view, event.key, event.shiftKey);
          if (!next) return;
          event.preventDefault();
          change(() => next);
        }}
      />
      {failure && (
        <Placeholder icon={MonitorOff} title="No 3D view">
          {failure}
          {'\n'}Everything else works, and the models open in any molecular viewer.
        </Placeholder>
      )}
      {!failure && !drawn && <Spinner cover label="Drawing…" />}
      {!failure && drawn && (
        <>
          <Triad view={view} />
          <div className="viewer-tools">
            <Segmented
              label="Drawing style"
              value={style}
              options={{ cartoon: 'Cartoon', surface: 'Surface' }}
              onChange={setStyle}
            />
            <IconButton icon={Focus} label="Reset the view" onClick={reset} />
            {onPicture && <IconButton icon={Camera} label="Save the view as PNG" onClick={takePicture} />}
          </div>
          <div className="viewer-legend">
            {names.map((name, index) => (
              <SubunitTag key={index} index={index}>
                {name}
              </SubunitTag>
            ))}
            {scene.chains.length > 0 && <SubunitTag index={BUILT}>Flexible</SubunitTag>}
            {!!scene.glycans?.length && <SubunitTag index={GLYCAN}>Glycans</SubunitTag>}
            {scene.axes.length > 0 && <span>Other shades: symmetry mates</span>}
          </div>
        </>
      )}
    </div>
  );
}
