// A run's report: one page of HTML that needs no other file and runs no script.
import { sentencesOf, type Summary } from '../formats/project/summary';
import { percent, share } from '../wording';
import { contrastsSection } from './contrasts-section';
import { distributionSection } from './distribution-section';
import { contactsSection, searchSection } from './evidence-sections';
import { fitsSection } from './fits-section';
import { list, markup, Markup, note, section } from './markup';
import { methodsParagraph } from './methods';
import { contactsMet, modelsSection } from './models-section';
import { publicationSection } from './publication-section';
import { alternativesSection } from './refinement-section';
import { meanInWords } from './sample-plots';
import { mixtureSection, statesSection } from './sample-sections';
import { settingsSection } from './settings-section';
import { STYLE } from './style';
import { tellingPairsSection } from './telling-section';
import { angstroms, figure, squareAngstroms, type ReadText } from './words';

function keyFigures({ models: [best], solutions, project, ensemble, distribution }: Summary): Markup {
  const ofModel = [
    ['χ² of model 1', best.chi2.map(figure).join(', ')],
    ...(best.probability !== undefined
      ? [['Its probability', percent(best.probability)]]
      : best.start
        ? [
            ['χ² of its start', best.start.chi2.map(figure).join(', ')],
            ['Moved', angstroms(best.start.rmsd)],
          ]
        : distribution
          ? []
          : [['Solutions like it', `${best.found} of ${solutions}`]]),
    ...(best.interface?.buriedArea ? [['Buried area', squareAngstroms(best.interface.buriedArea)]] : []),
    ...(best.contacts.length > 0 ? [['Contacts met', contactsMet(best)]] : []),
  ];
  const ofStates = ensemble && [
    [`χ² of ${ensemble.states.length} states`, ensemble.chi2.map(figure).join(', ')],
    ['Their weights', ensemble.states.map(({ weight }) => share(weight, 0)).join(', ')],
    ['χ² of one state', best.chi2.map(figure).join(', ')],
  ];
  const facts = [
    ...(distribution ? [['Mean Rg (Å)', meanInWords(distribution.rg.mean).replace(' Å', '')]] : []),
    ...(ofStates ?? ofModel),
    ['Symmetry', project.symmetry],
  ];
  return markup`<dl>${facts.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

/** `readText` gives a file of the run by its path in the summary. A figure whose file is missing gives way to a note. */
export async function renderReport(summary: Summary, readText: ReadText): Promise<string> {
  const { project, program, verdict, started, seed } = summary;
  const [headline, ...sentences] = sentencesOf(verdict);
  const hasModels = summary.models.length > 0;
  const models = hasModels && [await modelsSection(summary, readText), await tellingPairsSection(summary, readText)];
  const states = hasModels && (await statesSection(summary, readText));
  const body = [
    note(`${program.name} ${program.version} · rigid-body modelling report`),
    markup`<h1>${project.name}</h1>`,
    note(`Searched on ${started.slice(0, 10)} at ${started.slice(11, 16)} UTC, with seed ${seed}`),
    project.description && markup`<p class="description">${project.description}</p>`,
    markup`<section class="verdict ${verdict.kind}"><h2>${headline}</h2>${sentences.map((one) => markup`<p>${one}</p>`)}</section>`,
    hasModels && keyFigures(summary),
    verdict.details.length > 0 && section('Details', list(verdict.details)),
    summary.warnings.length > 0 && section('Warnings', list(summary.warnings)),
    hasModels && [
      distributionSection(summary),
      summary.ensemble ? [states, models] : [models, states],
      alternativesSection(summary),
      mixtureSection(summary),
      await contrastsSection(summary, readText),
      await fitsSection(summary, readText),
      contactsSection(summary),
    ],
    searchSection(summary),
    settingsSection(summary),
    hasModels && publicationSection(summary),
    hasModels && section('Methods', markup`<p>${methodsParagraph(summary)}</p>`),
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${project.name} · ${program.name} report</title>
<style>${new Markup(STYLE)}</style>
</head>
<body><main>${body}</main></body>
</html>
`.text;
}
