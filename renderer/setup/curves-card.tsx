// The scattering data, and which subunits each curve holds.
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { baseName, subunitName } from '../../core/formats/names';
import { MEANINGS } from '../../core/report/words';
import { SettingHelp } from '../forms/field';
import { Problems, ProblemsAt } from '../forms/problems';
import { edit, useDocument } from '../state/documents';
import { Button } from '../ui/button';
import { Checkbox } from '../ui/choices';
import { ContrastTable } from '../ui/contrast-table';
import { explained } from '../ui/help';
import { SubunitTag } from '../ui/subunit-tag';
import { Card, Table } from '../ui/layout';
import type { Checked, DataChecks, Preview } from '../workers/inputs-client';
import { chooseFiles } from './add-files';
import { ContrastsDialog } from './contrasts-dialog';
import { CurveItem } from './curve-item';
import { useFoldedNotes } from './series-note';
import { DropHint, Step } from './step';

function Constructs() {
  const { id, project } = useDocument();
  const all = project.subunits.map((_, i) => i + 1);
  const names = project.subunits.map(subunitName);
  const toggle = (curve: number, subunit: number, on: boolean): void =>
    edit(id, ({ curves }) => {
      const held = all.filter((other) => (other === subunit ? on : (curves[curve].subunits ?? all).includes(other)));
      curves[curve].subunits = held.length < all.length ? held : undefined;
    });
  const heads = names.map((name, i) => (
    <SubunitTag key={i} index={i}>
      {name}
    </SubunitTag>
  ));
  return (
    <div className="card-body stack tight constructs">
      <div className="field-label">
        Which subunits were in each sample? <SettingHelp path={['curves', 0, 'subunits']} />
      </div>
      <Table label="Subunits of each curve" heads={['Curve', ...heads]}>
        {project.curves.map(
          ({ file, subunits: held = all, components }, curve) =>
            !components && (
              <tr key={curve}>
                <th scope="row">{baseName(file)}</th>
                {all.map((subunit) => (
                  <td key={subunit}>
                    <Checkbox
                      aria-label={`${baseName(file)} holds ${names[subunit - 1]}`}
                      checked={held.includes(subunit)}
                      disabled={held.length === 1 && held[0] === subunit}
                      onChange={(on) => toggle(curve, subunit, on)}
                    />
                  </td>
                ))}
              </tr>
            ),
        )}
      </Table>
    </div>
  );
}

export function CurvesCard({ checked, data, preview }: { checked?: Checked; data?: DataChecks; preview?: Preview }) {
  const { id, project } = useDocument();
  const sizes = checked?.subunits.map((one) => (one && !one.hasAmplitudes ? one.structure.trace.length : 0)) ?? [];
  const largest = checked?.project.subunits[sizes.indexOf(Math.max(1, ...sizes))]?.file;
  const [settingSeries, setSettingSeries] = useState(false);
  const { folded, others } = useFoldedNotes('curves');
  const add = (
    <>
      {project.curves.length > 1 && (
        <Button look="quiet" title="Set the radiation and D₂O of all the curves" onClick={() => setSettingSeries(true)}>
          Contrast series…
        </Button>
      )}
      <Button icon={Plus} onClick={() => chooseFiles(id)}>
        Add curves
      </Button>
    </>
  );
  return (
    <Card title={<Step number={2}>Curves</Step>} tools={add}>
      {project.curves.length === 0 ? (
        <DropHint onClick={() => chooseFiles(id)}>
          Drop the curve of the complex, and those of its parts if you have them.
        </DropHint>
      ) : (
        <Problems value={others}>
          {project.subunits.length > 1 && project.curves.some(({ components }) => !components) && <Constructs />}
          {checked?.contrasts && (
            <div className="card-body stack tight constructs">
              <div className="field-label">{explained('Neutron contrasts (10⁻⁶ Å⁻²)', MEANINGS.contrast)}</div>
              <ContrastTable contrasts={checked.contrasts} project={checked.project} />
            </div>
          )}
          <div className="card-body stack tight unless-empty">
            {project.curves.map((_, curve) => (
              <ProblemsAt key={curve} path={['curves', curve, 'subunits']} />
            ))}
            <ProblemsAt path={['curves']} exactly />
            {folded}
          </div>
          <ol className="items">
            {project.curves.map(({ file }, index) => {
              const known = checked?.project.curves[index]?.file === file ? checked : undefined;
              return (
                <CurveItem
                  key={`${index} ${file}`}
                  index={index}
                  whole={known?.wholeCurves[index]}
                  fitted={known?.curves[index]}
                  check={data?.project.curves[index]?.file === file ? data.curves[index] : undefined}
                  fit={preview?.project.curves[index]?.file === file ? preview.fits[index] : undefined}
                  largest={largest}
                  namedConcentration={
                    known?.project.curves[index].concentration ? undefined : known?.concentrations?.[index]
                  }
                />
              );
            })}
          </ol>
        </Problems>
      )}
      {settingSeries && <ContrastsDialog onClose={() => setSettingSeries(false)} />}
    </Card>
  );
}
