// One curve: what it shows by itself, its unit and fitted range, its sample, and the camera that measured it.
import { Blend, FileUp, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { dMaxInWords } from '../../core/checks/distance-distribution';
import { baseName } from '../../core/formats/names';
import { componentName } from '../../core/formats/project/mixture-words';
import type { Curve } from '../../core/model/dataset';
import { smearingSchema } from '../../core/model/settings';
import type { WholeCurve } from '../../core/run/load/load-curve';
import { NEUTRON_SETTINGS } from '../../core/run/load/neutron-settings';
import { counted, listed, rounded, share } from '../../core/wording';
import { Field, SettingHelp } from '../forms/field';
import { ProblemsAt, useTrouble } from '../forms/problems';
import { fieldId } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { Button, IconButton } from '../ui/button';
import { Checkbox } from '../ui/choices';
import { significant } from '../ui/format';
import { Facts, Fold, type Fact } from '../ui/layout';
import { Menu } from '../ui/menu';
import type { CurveCheck } from '../workers/data-check';
import { chooseFileFor } from './add-files';
import { CurveAdvice } from './curve-advice';
import { RangePlot, ShapePlot } from './curve-plots';
import { canBeMixture, MixtureDialog } from './mixture-dialog';
import { RadiationFields } from './radiation-fields';

function KratkyFields({ index }: { index: number }) {
  const { id, project } = useDocument();
  const { smearing } = project.curves[index];
  const path = ['curves', index, 'smearing'];
  const use = (on: boolean): void =>
    edit(id, (draft) => (draft.curves[index].smearing = on ? smearingSchema.parse({}) : undefined));
  const forget = (): void => edit(id, (draft) => delete draft.curves[index].smearing!.profile);
  const choose = () => chooseFileFor(id, (draft, file) => (draft.curves[index].smearing!.profile = file));
  return (
    <>
      <div className="row">
        <Checkbox id={fieldId(path)} checked={smearing !== undefined} onChange={use}>
          Measured in Kratky (slit) geometry
        </Checkbox>
        <SettingHelp path={path} />
      </div>
      {smearing && (
        <div className="fields four">
          {['ah', 'lh', 'aw', 'lw'].map((key) => (
            <Field key={key} path={[...path, key]} />
          ))}
          <Field path={[...path, 'profile']} className="full">
            <div className="row">
              <Button id={fieldId([...path, 'profile'])} icon={FileUp} onClick={choose}>
                Choose a file
              </Button>
              <span className="clip muted">{smearing.profile ? baseName(smearing.profile) : 'None'}</span>
              {smearing.profile && <IconButton icon={Trash2} label="Remove the beam profile" onClick={forget} />}
            </div>
          </Field>
          <ProblemsAt path={path} exactly />
        </div>
      )}
    </>
  );
}

function describe(curve: Curve): string {
  const { guinier, q, neutrons } = curve;
  const size = guinier
    ? `Rg ${guinier.rg.toFixed(1)} ± ${significant(guinier.rgError, 1)} Å`
    : curve.backgroundUnknown
      ? 'Rg unknown'
      : 'no Guinier region';
  return `${neutrons ? `Neutrons, ${share(neutrons.d2o)} D₂O · ` : ''}${counted(q.length, 'point')} fitted · ${size}`;
}

function factsOf({ distribution, massKDa, constructKDa }: Partial<CurveCheck> = {}): Fact[] {
  const mass =
    'From the shape of an X-ray curve of a protein, with no need of the concentration. It is good to about 20%.';
  return [
    [
      'Dmax',
      distribution ? `${dMaxInWords(distribution)} Å` : '–',
      'The largest distance within the particle, from P(r). It is a range where P(r) ends in a low tail.',
    ],
    ['Mass by the curve', massKDa ? `${rounded(massKDa, 2)} kDa` : '–', mass],
    ['Mass of the model', constructKDa ? `${constructKDa.toFixed(constructKDa < 10 ? 1 : 0)} kDa` : '–'],
  ];
}

interface CurveProps {
  index: number;
  whole?: WholeCurve;
  fitted?: Curve;
  check?: CurveCheck;
  /** Of the starting assembly. */
  fit?: Float64Array;
  /** The file of the largest subunit. */
  largest?: string;
  /** In mg/mL, where it is read from the file's name. */
  namedConcentration?: number;
}

export function CurveItem({ index, whole, fitted, check, fit, largest, namedConcentration }: CurveProps) {
  const { id, project } = useDocument();
  const { file, smearing, weight, components } = project.curves[index];
  const [mixing, setMixing] = useState(false);
  const at = (key: string) => ['curves', index, key];
  const ends = [fitted?.q[0], fitted?.q.at(-1)].map((q) => (q === undefined ? '' : significant(q)));
  const troubled = useTrouble(...['smearing', 'fraction', 'radiation', ...NEUTRON_SETTINGS].map(at));
  const concentration = (
    <Field
      className="double"
      path={at('concentration')}
      placeholder={namedConcentration ? `${rounded(namedConcentration)}, by its name` : 'Not given'}
    />
  );
  return (
    <li className="item" aria-label={`Curve ${index + 1}`}>
      <div className="row">
        <h3 className="clip">{baseName(file)}</h3>
        <span className="grow clip muted small">{fitted && describe(fitted)}</span>
        <Menu
          label={`Actions for ${baseName(file)}`}
          items={[
            {
              label: 'Mixture…',
              icon: Blend,
              disabled: !components && !canBeMixture(project),
              run: () => setMixing(true),
            },
            {
              label: 'Replace the file…',
              icon: FileUp,
              run: () => chooseFileFor(id, (draft, path) => (draft.curves[index].file = path)),
            },
            { label: 'Remove', icon: Trash2, run: () => edit(id, (draft) => draft.curves.splice(index, 1)) },
          ]}
        />
      </div>
      <ProblemsAt path={at('file')} />
      <CurveAdvice advice={check?.advice ?? []} largest={largest} onMixture={() => setMixing(true)} />
      {components && (
        <p>
          {components.length > 1 ? 'A mixture of' : 'Only the'}{' '}
          {listed(components.map((one) => componentName(project, one)))}.{' '}
          <button
            type="button"
            className="link"
            aria-label={`Change the components of ${baseName(file)}`}
            onClick={() => setMixing(true)}
          >
            Change
          </button>
        </p>
      )}
      <ProblemsAt path={at('components')} />
      {whole && (
        <div className="curve-plots">
          <RangePlot index={index} whole={whole} fitted={fitted} />
          {fitted && <ShapePlot curve={fitted} distribution={check?.distribution} fit={fit} />}
        </div>
      )}
      {fitted?.guinier && <Facts facts={factsOf(check)} />}
      <div className="fields">
        <Field path={at('unit')} />
        <Field path={at('qMin')} placeholder={ends[0]} />
        <Field path={at('qMax')} placeholder={ends[1]} />
        {components && concentration}
      </div>
      <Fold title={`Radiation, constant and camera${smearing ? ' (Kratky)' : ''}`} forced={troubled}>
        <div className="fields">
          <RadiationFields index={index} concentration={!components && concentration} />
          <Field path={at('constant')} />
          <Field path={at('fraction')} />
          {(project.curves.length > 1 || weight !== 1) && <Field path={at('weight')} />}
        </div>
        <KratkyFields index={index} />
      </Fold>
      {mixing && <MixtureDialog index={index} onClose={() => setMixing(false)} />}
    </li>
  );
}
