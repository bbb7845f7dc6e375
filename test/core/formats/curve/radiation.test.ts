import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readCurve } from '../../../../core/formats/curve/read-curve';
import { bytesOf, particle, simulate } from '../../../support/curves';
import { describeWithShared, shared } from '../../../support/requirements';

const { q, intensity, sigma } = simulate(particle(20), { count: 40 });
const rows = (more?) => Array.from(q, (at, i) => `${at} ${intensity[i]} ${sigma[i]} ${more?.(at) ?? ''}\n`).join('');
const [PLAIN, SMEARED] = [rows(), rows((at) => Math.hypot(0.003, 0.04 * at))];
const canSas = (source) =>
  `<SASroot xmlns="http://www.example.org/SANS"><SASdata>${Array.from(q, (at, i) => `<Idata><Q>${at}</Q><I>${intensity[i]}</I><Qdev>0.004</Qdev></Idata>`).join('')}</SASdata>${source}</SASroot>`;

function verdictOn(name, text) {
  const { radiation, isSure } = readCurve(typeof text === 'string' ? bytesOf(text) : text, name).radiation ?? {};
  return radiation && `${isSure ? 'surely' : 'perhaps'} ${radiation}`;
}

it.each([
  ['a.dat', PLAIN, undefined],
  ['neutrons/a.dat', PLAIN, undefined],
  ['a.dat', `SANS of lysozyme\n${PLAIN}`, 'surely neutron'],
  ['a.dat', `${PLAIN}# Probe: neutrons\n# Compare the SAXS curve\n`, 'surely neutron'],
  ['a.dat', `SAXS and SANS of lysozyme\n${PLAIN}`, 'perhaps neutron'],
  ['a_SANS.dat', PLAIN, 'surely neutron'],
  ['kinase_sans_ATP.dat', PLAIN, 'perhaps neutron'],
  ['a.dat', SMEARED, 'perhaps neutron'],
  ['a-42D2O.dat', PLAIN, 'perhaps neutron'],
  ['a-42D2O.dat', SMEARED, 'surely neutron'],
  ['a-D2O.dat', `# SAXS at 12 keV\n${SMEARED}`, undefined],
  ['a.xml', canSas(''), 'perhaps neutron'],
  ['a.xml', canSas('<radiation>Spallation Neutron Source</radiation>'), 'surely neutron'],
  ['a.xml', canSas('<radiation>X-ray synchrotron</radiation>'), 'surely xray'],
])('judges the radiation of %s (%#)', (name, text, verdict) => expect(verdictOn(name, text)).toBe(verdict));

it("finds the slit in NIST's column of resolutions", () =>
  expect(readCurve(bytesOf(rows(() => -0.117)), 'a.abs').slit).toBe(0.117));

describeWithShared('the radiation of real curves', () => {
  it('is of neutrons in those that are, and in no other', () => {
    const names = readdirSync(shared('curves')).filter((name) => !/^(EXPECTED|SOURCES)/.test(name));
    const found = names.filter((name) => verdictOn('a', readFileSync(shared('curves', name)))?.includes('neutron'));
    expect(found).toEqual(['sans_4col_SASDD26.dat', 'sans_nist_6col.ABS']);
  });
});
