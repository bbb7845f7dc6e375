// The report's section on the models that a refinement was given, and its sentences for the methods.
import { alternativeRows, nameOfStart } from '../formats/project/refinement-table';
import type { Summary } from '../formats/project/summary';
import { counted, listed } from '../wording';
import { note, section, table, type Content } from './markup';
import { angstroms, figure } from './words';

export function alternativesSection(summary: Summary): Content {
  const [headings, ...rows] = alternativeRows(summary);
  if (!headings) return false;
  return section(
    'Given models',
    table(
      headings.map((heading, k) => (k > 0 ? `#${heading}` : heading)),
      rows,
    ),
    note('Each was scored as it was given. The models of a group agree in their structures.'),
  );
}

export function refinementMethods({ refinement, models: [{ start, chi2 }], seed }: Summary): string[] {
  const { alternatives, docked } = refinement!;
  const groups = new Set(alternatives.map(({ group }) => group)).size;
  return [
    alternatives.length > 1
      ? `The ${alternatives.length} given models were ranked by their fit and confidence, and fell into ${counted(groups, 'group')} by their RMSD.`
      : '',
    docked
      ? 'Molecules whose interfaces were in doubt were docked from those models by simulated annealing, on the likelihood of the data and an interface score.'
      : '',
    start!.domains
      ? `The domains ${start!.domains.join('; ')} were turned about their hinges, and then allowed soft motions, against the strain of an elastic network; bond lengths and angles were restored and clashes relieved.`
      : '',
    start!.rmsd > 0
      ? `The best model lay ${angstroms(start!.rmsd)} RMSD from ${nameOfStart(start!)}, and χ² went from ${listed(start!.chi2.map(figure))} to ${listed(chi2.map(figure))} (random seed ${seed}).`
      : `${nameOfStart(start!)} had χ² = ${listed(chi2.map(figure))}, and was left as it was given.`,
  ];
}
