// What speaks for and against the chosen model: its contacts, the quality of its fits, and what would settle a doubt.
import { contenders, type ModelSummary, type ResidueLabel, type Summary } from '../../core/formats/summary';
import { baseName } from '../../core/formats/names';
import { angstroms } from '../../core/report/words';
import { inFormWords } from '../forms/form-words';
import { Badge, Notice } from '../ui/feedback';
import { SubunitTag } from '../ui/subunit-tag';
import { significant } from '../ui/format';
import { explained } from '../ui/help';
import { Card, Facts, Table } from '../ui/layout';

const MOST_LISTED = 200;

function Residues({ residues, names }: { residues: readonly ResidueLabel[]; names: readonly string[] }) {
  return residues.map(({ subunit, mate, label }, i) => (
    <td key={i}>
      <SubunitTag index={subunit - 1}>
        {label}
        <span className="muted">
          {names[subunit - 1]}
          {mate > 1 && `, mate ${mate}`}
        </span>
      </SubunitTag>
    </td>
  ));
}

export function ContactResults({ model: { contacts }, names }: { model: ModelSummary; names: readonly string[] }) {
  if (contacts.length === 0) return null;
  const tally = `${contacts.filter(({ met }) => met).length} of ${contacts.length} met`;
  const unmetFirst = contacts.toSorted((a, b) => Number(a.met) - Number(b.met));
  return (
    <Card title="Contacts" note={tally}>
      <Table label="Contacts" heads={['Between', 'And', 'At most', 'In the model', 'State']}>
        {unmetFirst.slice(0, MOST_LISTED).map(({ residues, limit, distance, met }, i) => (
          <tr key={i}>
            <Residues residues={residues} names={names} />
            <td>{limit} Å</td>
            <td>{distance.toFixed(1)} Å</td>
            <td>{met ? <Badge tone="good">Met</Badge> : <Badge tone="error">Not met</Badge>}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}

export function TellingPairs({
  summary: { verdict, models: all },
  names,
}: {
  summary: Summary;
  names: readonly string[];
}) {
  if (verdict.tellingPairs.length === 0) return null;
  const models = contenders(all)
    .slice(0, verdict.tellingPairs[0].distances.length)
    .map((model) => `In model ${all.indexOf(model) + 1}`);
  return (
    <Card
      title="Distances that would tell the models apart"
      note="Measure one by a cross-link or FRET, then add it as a contact"
    >
      <Table label="Telling distances" heads={['Between', 'And', ...models]}>
        {verdict.tellingPairs.map(({ residues, distances }, i) => (
          <tr key={i}>
            <Residues residues={residues} names={names} />
            {distances.map((distance, k) => (
              <td key={k}>{distance.toFixed(0)} Å</td>
            ))}
          </tr>
        ))}
      </Table>
      <p className="card-body card-foot muted small">
        Between CA or P atoms. Where the complex has several copies of a residue, it is the shortest distance among
        them.
      </p>
    </Card>
  );
}

const QUALITY_HEADS = [
  'Curve',
  'Points',
  'χ²',
  explained('CorMap P', 'The chance that residuals so one-sided are mere noise. Below 0.01, the misfit is systematic.'),
  'Rg of the data',
  'Rg of the model',
  explained('Constant', 'Added to the computed curve, to allow for an error in the buffer subtraction.'),
  explained('Excluded volume', 'The factor on the tabulated volume of solvent that the atoms displace.'),
  explained('Layer contrast', 'How much denser than the buffer the hydration layer is.'),
];

export function FitQuality({ summary, model }: { summary: Summary; model: ModelSummary }) {
  const penalties = Object.entries(model.penalties).map(([name, value]): [string, string] => [
    `${name[0].toUpperCase()}${name.slice(1)} penalty`,
    significant(value < 1e-4 ? 0 : value, 2),
  ]);
  return (
    <Card title="Quality of the fit">
      <Table label="Quality of the fit" heads={QUALITY_HEADS}>
        {model.quality.map(({ chi2, pValue, rg, constant, solvent }, i) => (
          <tr key={i}>
            <th scope="row">{baseName(summary.curves[i].file)}</th>
            <td>{summary.curves[i].points}</td>
            <td>{significant(chi2)}</td>
            <td>{pValue < 1e-4 ? '< 0.0001' : significant(pValue, 2)}</td>
            <td>{angstroms(summary.curves[i].rg)}</td>
            <td>{angstroms(rg)}</td>
            <td>{significant(constant, 2)}</td>
            <td>{solvent ? `× ${solvent.volume.toFixed(3)}` : '–'}</td>
            <td>{solvent ? `${solvent.contrast.toFixed(3)} e/Å³` : '–'}</td>
          </tr>
        ))}
      </Table>
      <div className="card-body card-foot stack tight">
        {model.quality
          .flatMap(({ warnings }, i) => warnings.map((text) => `${baseName(summary.curves[i].file)}: ${text}`))
          .map((warning, i) => (
            <Notice key={i} tone="warning" inline>
              {inFormWords(warning)}
            </Notice>
          ))}
        <Facts facts={penalties} />
      </div>
    </Card>
  );
}
