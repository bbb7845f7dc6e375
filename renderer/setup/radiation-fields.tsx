// Whether a curve is of X-rays or neutrons, and what neutrons need to know of its sample.
import type { ReactNode } from 'react';
import { subunitName } from '../../core/formats/names';
import { curveSchema, type CurveSettings } from '../../core/model/settings';
import { NEUTRON_SETTINGS } from '../../core/run/load/neutron-settings';
import { Field, SettingHelp } from '../forms/field';
import { NumberInput } from '../forms/number-input';
import { optionName } from '../forms/option-names';
import { ProblemsAt } from '../forms/problems';
import { fieldId, settingAt } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { Checkbox, Select } from '../ui/choices';

const RADIATIONS = curveSchema.shape.radiation
  .unwrap()
  .options.map((value) => [value, optionName('radiation', value)] as const);

/** X-rays clear the settings that are for neutrons. */
export function setRadiation(curve: CurveSettings, radiation: CurveSettings['radiation']): void {
  const usual = curveSchema.parse({ file: '-' });
  const cleared = radiation === 'xray' ? NEUTRON_SETTINGS.map((key) => [key, usual[key]]) : [];
  Object.assign(curve, { radiation }, Object.fromEntries(cleared));
}

function OwnDeuteration({ index }: { index: number }) {
  const { id, project } = useDocument();
  const { deuteration } = project.curves[index];
  const path = ['curves', index, 'deuteration'];
  const values = project.subunits.map((subunit, k) => deuteration?.[k] ?? subunit.deuteration);
  const set = (list: number[] | undefined, key?: string): void =>
    edit(id, (draft) => (draft.curves[index].deuteration = list), key);
  return (
    <>
      <div className="row">
        <Checkbox
          id={fieldId(path)}
          checked={deuteration !== undefined}
          onChange={(on) => set(on ? values : undefined)}
        >
          This sample had a deuteration of its own
        </Checkbox>
        <SettingHelp path={path} />
      </div>
      {deuteration && (
        <div className="fields">
          {project.subunits.map((subunit, k) => (
            <div className="field" key={k}>
              <div className="field-label">
                <label className="clip" htmlFor={fieldId([...path, k])}>
                  Of {subunitName(subunit)}
                </label>
              </div>
              <NumberInput
                id={fieldId([...path, k])}
                limits={{ ...settingAt([...path, k]), name: 'deuteration' }}
                value={values[k]}
                onChange={(value = 0) => set(values.with(k, value), fieldId([...path, k]))}
              />
            </div>
          ))}
          <ProblemsAt path={path} />
        </div>
      )}
    </>
  );
}

/** They go into a grid of fields. `concentration` is that curve's field for it. */
export function RadiationFields({ index, concentration }: { index: number; concentration: ReactNode }) {
  const { id, project } = useDocument();
  const { radiation } = project.curves[index];
  const at = (key: string) => ['curves', index, key];
  const choose = (chosen: CurveSettings['radiation']): void =>
    edit(id, ({ curves }) => setRadiation(curves[index], chosen));
  return (
    <>
      <Field path={at('radiation')}>
        <Select id={fieldId(at('radiation'))} value={radiation} options={RADIATIONS} onChange={choose} />
      </Field>
      {radiation === 'neutron' && (
        <>
          <Field path={at('d2o')} placeholder="0 to 1" />
          {concentration}
          <Field path={at('wavelengthSpread')} placeholder="None" />
          <Field path={at('resolution')} />
          <div className="full stack tight">
            <OwnDeuteration index={index} />
          </div>
        </>
      )}
    </>
  );
}
