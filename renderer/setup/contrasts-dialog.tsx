// Sets the radiation and the solvent of a whole contrast series at once.
import { useState } from 'react';
import { baseName } from '../../core/formats/names';
import type { CurveSettings } from '../../core/model/settings';
import { SettingHelp } from '../forms/field';
import { NumberInput } from '../forms/number-input';
import { settingAt } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { Checkbox } from '../ui/choices';
import { Dialog } from '../ui/dialog';
import { Table } from '../ui/layout';
import { setRadiation } from './radiation-fields';
import { d2oInNames } from './series';

interface Row {
  readonly isNeutron: boolean;
  readonly d2o?: number;
}

const limitsOf = (name: string) => ({ ...settingAt(['curves', 0, name]), name });

/** What is set already stays. Until a solvent has been given, every curve is proposed but those that are named for X-rays. */
function proposed(curves: readonly CurveSettings[]): Row[] {
  const inNames = d2oInNames(curves.map(({ file }) => file));
  const isFresh = curves.every(({ d2o }) => d2o === undefined);
  return curves.map(({ file, radiation, d2o }, i) => ({
    isNeutron: radiation === 'neutron' || inNames[i] !== undefined || (isFresh && !/saxs|x-?ray/i.test(baseName(file))),
    d2o: d2o ?? inNames[i],
  }));
}

export function ContrastsDialog({ onClose }: { onClose(): void }) {
  const { id, project } = useDocument();
  const { curves } = project;
  const [rows, setRows] = useState(() => proposed(curves));
  const spreads = new Set(curves.filter(({ radiation }) => radiation === 'neutron').map((one) => one.wavelengthSpread));
  const [spread, setSpread] = useState(spreads.size > 1 ? undefined : { value: [...spreads].at(0) });
  const change = (i: number, settings: Partial<Row>): void => setRows(rows.with(i, { ...rows[i], ...settings }));
  const save = (): void => {
    onClose();
    edit(id, (draft) =>
      draft.curves.forEach((curve, i) => {
        setRadiation(curve, rows[i].isNeutron ? 'neutron' : 'xray');
        if (rows[i].isNeutron) Object.assign(curve, { d2o: rows[i].d2o }, spread && { wavelengthSpread: spread.value });
      }),
    );
  };
  const isWhole = rows.every(({ isNeutron, d2o }) => !isNeutron || d2o !== undefined);
  const guessed = rows.some(({ isNeutron, d2o }, i) => isNeutron && curves[i].d2o === undefined && d2o !== undefined);
  return (
    <Dialog title="Contrast series" onClose={onClose} action={{ label: 'Set them all', run: save, disabled: !isWhole }}>
      <p className="muted">
        Tick the curves that were measured with neutrons, and give each its D₂O fraction, from 0 to 1.
        {guessed && ' Check any that was read from a file’s name.'}
      </p>
      <div className="constructs series">
        <Table label="Contrasts" heads={['Curve', 'Neutrons', 'D₂O fraction']}>
          {rows.map(({ isNeutron, d2o }, i) => {
            const name = baseName(curves[i].file);
            return (
              <tr key={i}>
                <th scope="row">{name}</th>
                <td>
                  <Checkbox
                    aria-label={`${name} is of neutrons`}
                    checked={isNeutron}
                    onChange={(on) => change(i, { isNeutron: on })}
                  />
                </td>
                <td>
                  {isNeutron ? (
                    <NumberInput
                      aria-label={`D₂O fraction of ${name}`}
                      limits={limitsOf('d2o')}
                      placeholder="Needed"
                      value={d2o}
                      onChange={(value) => change(i, { d2o: value })}
                    />
                  ) : (
                    <span className="muted">X-rays</span>
                  )}
                </td>
              </tr>
            );
          })}
        </Table>
      </div>
      <div className="field">
        <div className="field-label">
          <label htmlFor="series-spread">Wavelength spread of them all</label>
          <SettingHelp path={['curves', 0, 'wavelengthSpread']} />
        </div>
        <NumberInput
          id="series-spread"
          limits={limitsOf('wavelengthSpread')}
          placeholder={spread ? 'None' : 'Each keeps its own'}
          value={spread?.value}
          onChange={(value) => setSpread(value === undefined && spreads.size > 1 ? undefined : { value })}
        />
      </div>
    </Dialog>
  );
}
