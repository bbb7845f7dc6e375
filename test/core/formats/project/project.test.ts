import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatProject, parseProject } from '../../../../core/formats/project/project';
import { SYMMETRIES } from '../../../../core/maths/point-groups';
import { projectSchema } from '../../../../core/model/settings';
import { expectResultOrRefusal, mutations } from '../../../support/damage';

const TIDY = `{
  "formatVersion": 1,
  "name": "Protéase à 20 °C",
  "symmetry": "P2",
  "subunits": [
    { "file": "ma protéine.pdb", "start": "origin" },
    { "file": "b.pdb", "euler": [10, 0, -5.5], "movement": "F" }
  ],
  "curves": [
    { "file": "a.dat", "subunits": [1], "unit": "1/A", "smearing": { "ah": 0.2 } }
  ],
  "contacts": { "file": "c.cnd" },
  "penalties": { "cross": 0 }
}
`;
const parse = (text) => parseProject(text, 'p.json');

describe('project.json', () => {
  it('gains its defaults when read, and loses them when written', () => {
    const project = parse(TIDY);
    expect(project.subunits[0]).toMatchObject({ movement: 'N', spatialStep: 5, angularStep: 20 });
    expect(project.penalties).toMatchObject({ cross: 0, contacts: 10 });
    expect(formatProject(project)).toBe(TIDY);
  });

  it.each([
    ['a byte-order mark', `\ufeff${TIDY}`],
    ['UTF-16 and CRLF', Buffer.from(TIDY.replaceAll('\n', '\r\n'), 'utf16le')],
    ['a Western code page', Buffer.from(TIDY, 'latin1')],
    ['a trailing comma', TIDY.replace('0 }\n', '0, },\n')],
    [
      'choices spelt loosely',
      TIDY.replace('"F"', '"f"').replace('1/A', '1/Å').replace('origin', ' Origin').replace('P2', 'p2'),
    ],
  ])('is the same with %s', (_, text) => expect(parse(text)).toEqual(parse(TIDY)));

  it.each([
    ['"P2",', '"P2"', /^p\.json, line 5, column 3: .*comma/],
    ['"P2"', "'P2'", /line 4, column 15: .*double quotes/],
    ['"b.pdb"', '"c:\\data\\b.pdb"', /line 7, .*with \/ in place of \\/],
    ['0.2', '0,2', /line 10, .*decimal point/],
    ['"P2",', '"P2", // dimer', /line 4, .*no comments/],
    [' }\n}', ' }', /line 13, .*ends too early/],
    ['"symmetry"', '"name"', /line 4: "name" is given twice/],
    ['"symmetry"', '"symetry"', /line 4: there is no setting "symetry". Did you mean "symmetry"/],
    ['"unit"', '"q_max"', /line 10: there is no setting "curves\[1\].q_max". Did you mean "qMax"/],
    ['"ah"', '"profil"', /Did you mean "profile"/],
    ['"file": "b', '"flie": "b', /line 7: .*"subunits\[2\].flie". Did you mean "file"/],
    ['"symmetry"', '"seed"', /It belongs in "search"/],
    ['"cross"', '"colour"', /The settings there are cross, disconnectivity/],
    ['"file": "b.pdb", ', '', /line 7: subunits\[2\].file is missing/],
    ['"cross": 0', '"cross": -1', /line 13: penalties.cross is -1, but must be at least 0/],
    ['"cross": 0', '"cross": "1"', /must be a number, without quotes/],
    ['"cross": 0', '"cross": 1e999', /penalties.cross is Infinity/],
    ['"P2"', '"C2"', /symmetry is "C2", but must be P1 to P19, .* or Pico. C2 is P2/],
    ['"F"', '"fixed"', /must be "N", .* F is fixed/],
    ['"movement": "F"', '"fixed": true', /set "movement" to "F"/],
    [/"contacts": .*}/, '"contacts": "a.cnd"', /Write { "file": "a.cnd" }/],
    ['"penalties"', '"verdict"', /summary of a search/],
    ['"formatVersion": 1', '"formatVersion": 4, "novel": 1', /has formatVersion 4, .*newer RigidSAS/],
  ])('explains %s written as %s', (good, bad, message) =>
    expect(() => parse(TIDY.replace(good, bad))).toThrow(message),
  );

  it('refuses text and JSON that are no project', () => {
    expect(() => parseProject('ATOM      1  N', 'a.pdb')).toThrow('a.pdb is not a project');
    for (const text of ['', '[]', '"x"', 'null', '['.repeat(1e5), '{"__proto__": {}}']) {
      expect(() => parse(text)).toThrow(expect.objectContaining({ name: 'UserError' }));
    }
  });

  it('is never written with a value that could not be read back', () => {
    const project = parse(TIDY);
    project.curves[0].qMax = NaN;
    expect(() => formatProject(project)).toThrow(/cannot be saved: curves\[1\].qMax is NaN/);
  });

  it.each([undefined, 1, 2])(
    'reads formatVersion %s, and writes the oldest that holds the settings',
    (formatVersion) => {
      const saved = (penalties) => JSON.parse(formatProject(parse(JSON.stringify({ formatVersion, penalties }))));
      expect(saved({ interface: 0 })).toEqual({ formatVersion: 2, penalties: { interface: 0 } });
      expect(saved({ interface: 1, cross: 3 })).toEqual({ formatVersion: 1, penalties: { cross: 3 } });
    },
  );

  it('round-trips', () => {
    const some = (fields, ...requiredKeys) => fc.record(fields, { requiredKeys });
    const file = fc.string({
      minLength: 1,
      unit: fc.oneof(
        fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
        fc.constantFrom('\u2028', '\ufeff', '\\', '"', '\n'),
      ),
    });
    const size = fc.double({ min: 1e-9, max: 1, noNaN: true });
    const subunit = some(
      { file, name: file, position: fc.tuple(size, size, size), movement: fc.constantFrom(...'NFXD') },
      'file',
    );
    const curve = some(
      { file, qMax: size, constant: fc.boolean(), smearing: some({ lh: size, profile: file }) },
      'file',
    );
    const projects = some({
      description: file,
      symmetry: fc.constantFrom(...SYMMETRIES),
      subunits: fc.array(subunit, { maxLength: 3 }),
      curves: fc.array(curve, { maxLength: 3 }),
      contacts: some({ file, numbering: fc.constantFrom('legacy', 'current') }, 'file'),
      solvent: some({ volume: fc.oneof(size, fc.constant('fit')) }),
      search: some({ seed: fc.nat() }),
    }).map((input) => projectSchema.parse(input));
    const roundTrip = fc.property(projects, (project) => void expect(parse(formatProject(project))).toEqual(project));
    fc.assert(roundTrip, { seed: 1, numRuns: 300 });
  });

  it('gives a project or a UserError when damaged', () => {
    const damaged = fc.property(mutations(Buffer.from(TIDY)), (bytes) =>
      expectResultOrRefusal(() => expect(projectSchema.safeParse(parse(bytes)).success).toBe(true)),
    );
    fc.assert(damaged, { seed: 1, numRuns: 1000 });
  });
});
