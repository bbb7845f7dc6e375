// Scripts for ChimeraX and PyMOL that open a search's models from their own folder, superposed and in our colours.
import { contenders, type Summary } from '../formats/project/summary';
import { hashOf } from '../maths/hash';
import { HOME, rotationFromEuler, type Pose } from '../maths/pose';
import { rotationMatrix } from '../maths/vectors';
import type { OutputFile } from '../run/events';
import { subunitColour } from './colours';
import { readTraces, type CopyTrace } from './model-trace';
import type { ReadText } from './words';

interface Shown {
  readonly file: string;
  /** As an object in PyMOL. */
  readonly name: string;
  /** It tells the model from its namesake in another search. */
  readonly digest: string;
  readonly pose: Pose;
  readonly copies: readonly CopyTrace[];
  readonly hidden: boolean;
}

/** Three rows, each of the rotation and then the shift. */
const matrixOf = ({ rotation, position }: Pose): string[] =>
  rotationMatrix(rotation).flatMap((row, i) => [...row, position[i]].map((value) => value.toFixed(5)));

/** A script runs commands, so nothing but plain names may go into it. */
const isPlain = (name: string): boolean => /^\w[\w.-]*$/.test(name);

function stretchesOf({ copies }: Shown): { chain: string; range?: CopyTrace['range']; colour: string }[] {
  return copies.flatMap(({ chains, range, subunit }) =>
    chains.filter(isPlain).map((chain) => ({ chain, range, colour: subunitColour(subunit) })),
  );
}

/** PyMOL crashes on a matrix that has a number with no decimal point. */
const LAST_ROW = '0.0, 0.0, 0.0, 1.0';

function pymol(models: readonly Shown[]): string[] {
  const number = (value: number): string => `${value < 0 ? '\\' : ''}${value}`;
  const lines = models.flatMap((model) => [
    `load ${model.file}, ${model.name}`,
    `cmd.transform_selection("${model.name}", [${[...matrixOf(model.pose), LAST_ROW].join(', ')}], homogenous=1)`,
    ...stretchesOf(model).map(
      ({ chain, range, colour }) =>
        `color 0x${colour.slice(1)}, ${model.name} and chain "${chain}"${range ? ` and resi ${range.map(number).join('-')}` : ''}`,
    ),
    ...(model.hidden ? [`disable ${model.name}`] : []),
  ]);
  return [
    'set ignore_case_chain, off',
    ...lines,
    'show_as cartoon, polymer',
    'bg_color white',
    `orient ${models[0].name}`,
  ];
}

/** A session may hold other models, so each is addressed by a name of its own and not by a number. Only "==" tells chain A from a. */
function chimerax(models: readonly Shown[]): string[] {
  const lines = models.flatMap((model) => {
    const name = `${model.name}_${model.digest}`;
    const it = `##name="${name}"`;
    return [
      `open ${model.file} name ${name}`,
      `view matrix models ${it},${matrixOf(model.pose).join(',')}`,
      ...stretchesOf(model).map(
        ({ chain, range, colour }) =>
          `color ${it} & ::chain_id=="${chain}"${range ? ` & :${range.join('-')}` : ''} ${colour}`,
      ),
      `hide ${it} & (protein | nucleic) atoms`,
      `cartoon ${it}`,
      model.hidden ? `hide ${it} models` : `view ${it}`,
    ];
  });
  return [...lines, 'set bgColor white'];
}

const MOST_MODELS = 10;

/** The first model and its rivals, or the states of an ensemble, with all but the first hidden. Also gives the files that they open. */
export async function viewerScripts(
  summary: Summary,
  readText: ReadText,
): Promise<{ scripts: OutputFile[]; opens: string[] }> {
  const listed =
    summary.ensemble?.states.map(({ file }) => ({ file, pose: HOME })) ??
    contenders(summary.models).map(({ file, superposition: { euler, shift } }) => ({
      file,
      pose: { rotation: rotationFromEuler(euler), position: shift },
    }));
  const models: Shown[] = [];
  for (const [i, { file, pose }] of listed.slice(0, MOST_MODELS).entries()) {
    if (!isPlain(file)) throw new RangeError(`${file} is no name of a model`);
    const name = file.replace(/\.\w+$/, '').replace(/\W/g, '_');
    const text = await readText(file);
    models.push({ file, name, digest: hashOf(text).slice(0, 6), pose, copies: readTraces(text, file), hidden: i > 0 });
  }
  const text = (use: string, lines: readonly string[]): string =>
    [`# Models from RigidSAS, with a colour for each subunit and grey for built residues. ${use}`, ...lines, ''].join(
      '\n',
    );
  const scripts = [
    { path: 'view.cxc', text: text('Open it in ChimeraX.', chimerax(models)) },
    { path: 'view.pml', text: text('In its folder, run: pymol view.pml', pymol(models)) },
  ];
  return { scripts, opens: models.map(({ file }) => file) };
}
