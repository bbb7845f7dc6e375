// The models that a refinement was given, by their fit.
import { alternativeRows } from '../../core/formats/project/refinement-table';
import type { Summary } from '../../core/formats/project/summary';
import { Card, Table } from '../ui/layout';

export function AlternativesCard({ summary }: { summary: Summary }) {
  const [heads, ...rows] = alternativeRows(summary);
  if (!heads) return null;
  return (
    <Card title="Given models" note="As they were given. Those of a group agree in their structures">
      <Table label="Given models" heads={heads}>
        {rows.map(([name, ...cells], k) => (
          <tr key={k}>
            <th scope="row">{name}</th>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </Table>
    </Card>
  );
}
