// The rigid bodies and their symmetry.
import { Dna, Hexagon, Plus, Shapes, Spline } from 'lucide-react';
import { useState } from 'react';
import { sum } from '../../core/maths/numbers';
import { pointGroup, SYMMETRIES } from '../../core/maths/point-groups';
import { Field } from '../forms/field';
import { optionName } from '../forms/option-names';
import { Problems, ProblemsAt } from '../forms/problems';
import { fieldId } from '../forms/settings';
import { edit, useDocument } from '../state/documents';
import { Button } from '../ui/button';
import { Select } from '../ui/choices';
import { Card } from '../ui/layout';
import { Menu } from '../ui/menu';
import type { Checked, LoadedSubunit } from '../workers/inputs-client';
import { chooseFiles } from './add-files';
import { BareChainOffer } from './bare-chain-offer';
import { GlycansDialog, GlycansLine } from './glycans';
import { LinkOffer } from './link-offer';
import { addLink, LinksTable } from './links-table';
import { addMissing, MissingOffer } from './missing-offer';
import { OligomerDialog } from './oligomer-dialog';
import { setSymmetry } from './restructure';
import { useFoldedNotes } from './series-note';
import { DropHint, Step } from './step';
import { SubunitItem } from './subunit-item';

const OPTIONS = SYMMETRIES.map((name) => [name, optionName('symmetry', name)] as const);

export function SubunitsCard({ checked }: { checked?: Checked }) {
  const { id, project } = useDocument();
  const { subunits, symmetry } = project;
  const mates = pointGroup(symmetry).operations.length;
  const loadedAt = (index: number): LoadedSubunit | undefined =>
    checked?.project.subunits[index]?.file === subunits[index].file ? checked.subunits[index] : undefined;
  const copies = sum(
    subunits.map((subunit) => Math.min(mates, pointGroup(subunit.symmetry ?? symmetry).operations.length)),
  );
  const [comparing, setComparing] = useState(false);
  const [glycosylating, setGlycosylating] = useState(false);
  const { folded, others } = useFoldedNotes('subunits');
  // A lone subunit says so itself, beside the ways out.
  const shown = others.filter(({ code }) => code !== 'lone-subunit');
  const disabled = subunits.length === 0;
  const add = (
    <>
      <Button icon={Plus} onClick={() => chooseFiles(id)}>
        Add structures
      </Button>
      <Menu
        label="More for the subunits"
        items={[
          { label: 'Which oligomer?', icon: Shapes, disabled, run: () => setComparing(true) },
          { label: 'Add a linker or tail', icon: Spline, disabled, run: () => edit(id, addLink) },
          { label: 'Add the missing residues', icon: Dna, disabled, run: () => addMissing(id) },
          { label: 'Glycans…', icon: Hexagon, disabled, run: () => setGlycosylating(true) },
        ]}
      />
    </>
  );
  return (
    <Card title={<Step number={1}>Subunits</Step>} tools={add}>
      {subunits.length === 0 ? (
        <>
          <BareChainOffer />
          <DropHint onClick={() => chooseFiles(id)}>
            Drop a PDB or mmCIF file for each rigid part, or a whole complex to split.
          </DropHint>
        </>
      ) : (
        <Problems value={shown}>
          <div className="card-body fields two symmetry">
            <Field path={['symmetry']}>
              <Select
                id={fieldId(['symmetry'])}
                options={OPTIONS}
                value={symmetry}
                onChange={(to) => setSymmetry(id, to)}
              />
            </Field>
            <p className="muted small">
              {mates === 1
                ? 'For a symmetric complex, give one copy of each subunit and choose its symmetry.'
                : `The complex holds ${mates} copies of each subunit${copies < mates * subunits.length ? ' without a symmetry of its own' : ' below'}, ${copies} bodies in all.`}
            </p>
            <ProblemsAt path={['subunits']} exactly />
            {folded.length > 0 && <div className="problems full">{folded}</div>}
            {checked && <LinkOffer checked={checked} />}
            {checked && <MissingOffer checked={checked} />}
          </div>
          <ol className="items">
            {subunits.map(({ file }, index) => (
              <SubunitItem key={`${index} ${file}`} index={index} loaded={loadedAt(index)} />
            ))}
          </ol>
          <LinksTable />
          <GlycansLine onChange={() => setGlycosylating(true)} />
        </Problems>
      )}
      {comparing && <OligomerDialog onClose={() => setComparing(false)} />}
      {glycosylating && <GlycansDialog onClose={() => setGlycosylating(false)} />}
    </Card>
  );
}
