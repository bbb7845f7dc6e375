// The settings of a run, under the titles that the schema gives them.
import type * as z from 'zod';
import { subunitName } from '../formats/names';
import { componentName } from '../formats/project/mixture-words';
import { recordedProject } from '../formats/project/project';
import type { Summary } from '../formats/project/summary';
import { usedSettings } from '../model/plan';
import { curveSchema, projectSchema, smearingSchema, subunitSchema } from '../model/settings';
import { subunitColour } from './colours';
import { markup, note, section, swatch, table, type Markup } from './markup';

const MOVEMENTS = { N: 'free', F: 'fixed', X: 'on X', Y: 'on Y', Z: 'on Z', D: 'on the diagonal' };

function valueInWords(value: unknown): string {
  if (Array.isArray(value)) return value.map(valueInWords).join(', ');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'number' && !Number.isInteger(value) ? String(Number(value.toPrecision(6))) : String(value);
}

/** Each setting that has a value, as its title and that value with its unit. */
function titled(schema: { shape: Record<string, z.ZodType> }, values: object): [string, string][] {
  return Object.entries(values)
    .filter(([key, value]) => value !== undefined && Object.hasOwn(schema.shape, key))
    .map(([key, value]) => {
      const { title = key, unit } = schema.shape[key].meta() ?? {};
      return [title, valueInWords(value) + (unit && typeof value !== 'string' ? ` ${unit}`.replace(' °', '°') : '')];
    });
}

/** Those of a subunit's or a curve's settings that differ from their defaults, as one phrase. */
function unusual(schema: z.ZodObject, values: object): string {
  const defaults: Record<string, unknown> = schema.parse('file' in schema.shape ? { file: '-' } : {});
  const changed = Object.entries(values).filter(([key, value]) => String(value) !== String(defaults[key]));
  return titled(schema, Object.fromEntries(changed))
    .map((pair) => pair.join(' '))
    .join('; ');
}

export function settingsSection({ project, curves, strategy, seed, contrasts, objective }: Summary): Markup {
  const { shape } = projectSchema;
  const names = project.subunits.map(subunitName);
  const subunitRows = project.subunits.map(({ file, movement, ...others }, i) => [
    swatch(subunitColour(i), `${i + 1}. ${names[i]}`),
    file,
    MOVEMENTS[movement],
    unusual(subunitSchema, { ...others, name: undefined }) || '–',
  ]);
  const curveRows = project.curves.map(({ file, subunits, smearing, components, ...others }, i) => [
    file,
    components?.map((one) => componentName(project, one)).join('; ') ?? subunits?.join(', ') ?? 'all',
    curves[i].unit.replace('A', 'Å'),
    [unusual(curveSchema, others), smearing && unusual(smearingSchema, smearing)].filter(Boolean).join('; ') || '–',
  ]);
  const linkRows = (project.links ?? []).map(({ from, to, after, before, residues }, i) => [
    i + 1,
    ...[
      [from, after],
      [to, before],
    ].map((end) => end.filter(Boolean).join(', at ') || '–'),
    `${residues}`.replace(/\w{10}/g, '$& '),
  ]);
  const used = usedSettings({ ...recordedProject(project), search: { ...project.search, strategy, seed } });
  // Beside the interface score, the overlap's weight is less than its setting, and the methods give the one that applied.
  const applied: Record<string, number | undefined> = objective?.weights ?? {};
  const penalties = Object.fromEntries(
    Object.entries(used.penalties).map(([name, given]) => {
      const weight = applied[name] ?? given;
      return [
        name,
        weight === given || given === undefined ? given : `${valueInWords(weight)} as applied (set to ${given})`,
      ];
    }),
  );
  const rows = [
    ['Symmetry', project.symmetry],
    ...titled(shape.search.unwrap(), used.search),
    ...titled(shape.annealing.unwrap(), used.annealing ?? {}),
    ...titled(shape.contacts.unwrap(), project.contacts ?? {}),
    ...titled(shape.crossLinks.unwrap(), { ...project.crossLinks, proteins: undefined }),
    ...titled(projectSchema, {
      disulfides: project.disulfides?.map(
        ({ between, mate }) => `${between.join('–')}${mate ? ` of mate ${mate}` : ''}`,
      ),
      glycans: project.glycans?.map(({ residue, tree }) => `${tree} on ${residue}`),
      keepBonds: project.keepBonds,
      chainNames: project.chainNames,
    }),
    ...titled(shape.penalties.unwrap(), penalties),
    ...titled(shape.shape.unwrap(), project.shape),
    ...titled(shape.solvent.unwrap(), { ...project.solvent, ...(!contrasts && { exchange: undefined }) }),
  ];
  const half = Math.ceil(rows.length / 2);
  const halves = [rows.slice(0, half), rows.slice(half)].map((part) => table(['Setting', '#Value'], part));
  return section(
    'Settings',
    table(['Subunit', 'File', 'Movement', 'Other than the defaults'], subunitRows),
    linkRows.length > 0 && table(['Link', 'From subunit', 'To subunit', 'Residues'], linkRows),
    table(['Curve', 'Subunits', 'Unit, as read', 'Other than the defaults'], curveRows),
    markup`<div class="pair">${halves}</div>`,
    note('summary.json holds every setting. With them, this seed and the same back end, the search can be repeated.'),
  );
}
