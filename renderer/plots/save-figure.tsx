// The menu that saves a plot for print, and its numbers.
import { Download, FileImage, FileText, Image } from 'lucide-react';
import { attempt } from '../state/toasts';
import { saveAs } from '../ui/files';
import { Menu } from '../ui/menu';
import type { Figure, Palette } from './figure';
import { figureImage } from './plotly';

interface SaveFigureProps {
  label: string;
  /** Of the file, without its ending. */
  name: string;
  figure(palette: Palette): Figure;
  /** The figure cannot be drawn yet. */
  disabled?: boolean;
  numbers?: { ending: string; disabled?: boolean; save(): Promise<void> };
}

export function SaveFigure({ label, name, figure, disabled, numbers }: SaveFigureProps) {
  const save = (format: 'svg' | 'png') => () =>
    attempt(async () => saveAs(`${name}.${format}`, await figureImage(figure, format)));
  return (
    <Menu
      label={label}
      square={Download}
      items={[
        { label: 'Figure as SVG', icon: FileImage, disabled, run: save('svg') },
        { label: 'Figure as PNG', icon: Image, disabled, run: save('png') },
        numbers && {
          label: `Numbers (.${numbers.ending})`,
          icon: FileText,
          disabled: numbers.disabled,
          run: () => attempt(numbers.save),
        },
      ]}
    />
  );
}
