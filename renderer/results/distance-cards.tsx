// Distances between residues: the contacts of the chosen model, and those that would settle a doubt.
import { useCallback } from 'react';
import { subunitName } from '../../core/formats/names';
import {
  contenders,
  givenLabel,
  writtenLabel,
  type ResidueLabel,
  type Summary,
} from '../../core/formats/project/summary';
import type { Project } from '../../core/model/settings';
import { anyOf, MEANINGS } from '../../core/report/words';
import { Badge, Notice } from '../ui/feedback';
import { Card, Table } from '../ui/layout';
import { SubunitTag } from '../ui/subunit-tag';
import { useAsync } from '../ui/use-async';
import { quickWork } from '../workers/inputs-client';
import type { Result } from './run-files';

const MOST_LISTED = 200;

/** `copies` is how many of each residue could be meant. */
function Residues({
  residues,
  project,
  copies,
}: {
  residues: readonly ResidueLabel[];
  project: Project;
  copies?: readonly number[];
}) {
  return residues.map((residue, i) => (
    <td key={i}>
      <SubunitTag index={residue.subunit - 1}>
        {writtenLabel(residue)}
        <span className="muted">
          {subunitName(project.subunits[residue.subunit - 1])}
          {residue.mate > 1 && `, mate ${residue.mate}`}
          {givenLabel(residue)}
          {anyOf(copies?.[i])}
        </span>
      </SubunitTag>
    </td>
  ));
}

export function ContactResults({ summary: { models, project }, chosen }: { summary: Summary; chosen: number }) {
  const { contacts } = models[chosen];
  if (contacts.length === 0) return null;
  const tally = `${contacts.filter(({ met }) => met).length} of ${contacts.length} met in model ${chosen + 1}`;
  const unmetFirst = contacts.toSorted((a, b) => Number(a.met) - Number(b.met));
  return (
    <Card title="Contacts" note={tally}>
      <Table label="Contacts" heads={['Between', 'And', 'At most', 'In the model', 'State']}>
        {unmetFirst.slice(0, MOST_LISTED).map(({ residues, limit, distance, met }, i) => (
          <tr key={i}>
            <Residues residues={residues} project={project} />
            <td>{limit} Å</td>
            <td>{distance.toFixed(1)} Å</td>
            <td>{met ? <Badge tone="good">Met</Badge> : <Badge tone="error">Not met</Badge>}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}

export function TellingPairs({ result }: { result: Result }) {
  const { verdict, models: all, project } = result.summary;
  const { value, error } = useAsync(
    useCallback(
      async () => (verdict.tellingPairs.length > 0 ? quickWork((it) => it.tellingPairs(result)) : undefined),
      [result, verdict],
    ),
  );
  if (verdict.tellingPairs.length === 0) return null;
  const models = contenders(all)
    .slice(0, verdict.tellingPairs[0].distances.length)
    .map((model) => `In model ${all.indexOf(model) + 1}`);
  const caution = error ?? value?.caution;
  return (
    <Card className="telling" title="Distances that would tell the models apart">
      {caution && (
        <div className="card-body">
          <Notice tone="warning" inline>
            {caution}
          </Notice>
        </div>
      )}
      <Table label="Telling distances" heads={['Between', 'And', ...models]}>
        {value?.pairs.map(({ residues, distances, copies }, i) => (
          <tr key={i}>
            <Residues residues={residues} project={project} copies={copies} />
            {distances.map((distance, k) => (
              <td key={k}>{distance.toFixed(0)} Å</td>
            ))}
          </tr>
        ))}
      </Table>
      <p className="card-body card-foot muted small">{MEANINGS.tellingPairs}</p>
    </Card>
  );
}
