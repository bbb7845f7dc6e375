// The size that a construct's subunits give it, and data that do not suit that size.
// The law for a globular Rg is as the Xplor-NIH manual gives it, citing Kuszewski, Gronenborn and Clore (1999).
import { sum } from '../../maths/numbers';
import { gyrationRadius } from '../../maths/points';
import { copyCountIn, type Assembly } from '../../model/assembly';
import type { Body } from '../../model/body';
import { sameConstruct, type Curve, type Dataset } from '../../model/dataset';
import { noteOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import { extentOf, holdsLink, isLinker, ownerOf, type Link } from '../../model/flexible/links';
import { autoGuinier } from '../../model/guinier';
import { heavyAtomCount } from '../../model/scatterers';
import type { ConstructFacts } from './load-curve';

const ATOMS_PER_RESIDUE = 7.8;

/**
 * The Rg of a core of so many atoms together with its links, each a Gaussian chain whose ends are R apart. Its own Rg² is R²/6.
 * The middle of a tail is R²/3 from its anchor, and a linker holds two halves of the particle R apart.
 */
function withLinks(coreRg: number, coreAtoms: number, assembly: Assembly, links: readonly Link[]): number {
  const chains = links
    .filter((link) => holdsLink(assembly, link))
    .map((link) => ({
      link,
      atoms: extentOf(link).residueAtoms * link.residues.length,
      copies: assembly.find(({ subunit }) => subunit === ownerOf(link))!.operators.length,
    }));
  const total = coreAtoms + sum(chains.map(({ atoms, copies }) => atoms * copies));
  const spreads = chains.map(({ link, atoms, copies }) => {
    const [span, share] = [extentOf(link).endToEnd(link.residues.length) ** 2, atoms / total];
    if (isLinker(link)) return copies * share * (span / 6) + (span * coreAtoms) / total / 4;
    const isLoop = link.from && link.to;
    return copies * share * (isLoop ? span / 6 : span / 6 + ((1 - share) * span) / 3);
  });
  return Math.sqrt(coreRg ** 2 + sum(spreads));
}

/** The least Rg of any arrangement, with all the centres at one point, and that of a compact one with its links. In Å. */
export function sizeOf(
  bodies: readonly Body[],
  assembly: Assembly,
  links: readonly Link[] = [],
): { leastRg: number; expectedRg: number } {
  const subunits = assembly.map(({ subunit }) => bodies[subunit]);
  const counts = subunits.map(({ scatterers }, k) => assembly[k].operators.length * heavyAtomCount(scatterers));
  const atoms = sum(counts);
  const leastRg = Math.sqrt(
    sum(subunits.map(({ scatterers }, i) => counts[i] * gyrationRadius(scatterers.xyz) ** 2)) / atoms,
  );
  // Rg ≈ 2.2 Å × residues^0.38. Complexes are looser: the 1.15 was chosen by judgement.
  const compact = 1.15 * Math.max(leastRg, 2.2 * (atoms / ATOMS_PER_RESIDUE) ** 0.38);
  return { leastRg, expectedRg: withLinks(copyCountIn(assembly) === 1 ? leastRg : compact, atoms, assembly, links) };
}

/** An X-ray curve's own Rg. For a neutron curve, the largest among the curves of its construct that show all of it. */
export function particleRgOf(curve: Dataset, showingWhole: readonly Dataset[]): number | undefined {
  if (!curve.neutrons) return curve.guinier?.rg;
  const radii = showingWhole
    .filter((other) => sameConstruct(curve, other))
    // A background that is left in can only lower Rg.
    .flatMap((other) => (other.backgroundUnknown ? autoGuinier(other) : other.guinier)?.rg ?? []);
  return radii.length > 0 ? Math.max(...radii) : undefined;
}

/** An arrangement shows mostly below this q, in 1/Å. */
const INFORMATIVE_Q = 0.3;

/** A mutation's cost grows about as the cube of the highest q. */
export function* checkCost({ file, q }: Curve): Generator<Diagnostic> {
  const end = q[q.length - 1];
  const factor = Math.floor((end / INFORMATIVE_Q) ** 3);
  if (factor < 2) return;
  yield noteOf('range-costly', { path: ['qMax'], file, end, factor, enough: INFORMATIVE_Q, fix: INFORMATIVE_Q });
}

/** Data that these subunits cannot explain, or that cannot place them. */
export function* checkAgainstSize(
  curve: Curve,
  { leastRg = 0, expectedRg, nearMatch }: ConstructFacts,
): Generator<Diagnostic> {
  const rg = curve.backgroundUnknown ? expectedRg : curve.guinier?.rg;
  if (!rg || nearMatch) return;
  const end = curve.q[curve.q.length - 1];
  // In D2O the hydration layer and the particle have contrasts of opposite sign, which shrinks Rg.
  if (rg < (curve.neutrons ? 0.7 : 0.85) * leastRg && !curve.smearing) {
    yield warningOf('rg-too-small', { path: ['subunits'], file: curve.file, rg, leastRg });
  }
  if (end * rg < 2) {
    yield warningOf('range-shows-no-shape', { path: ['qMax'], file: curve.file, qRg: end * rg });
  }
}
