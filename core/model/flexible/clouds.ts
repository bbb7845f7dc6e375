// Where a link's residues are on average. A search moves these with the bodies, in place of explicit chains.
import { neighbourSearch } from '../../maths/neighbours';
import { mean } from '../../maths/numbers';
import { centroid } from '../../maths/points';
import { HOME, placeAll } from '../../maths/pose';
import { keyFor, randomStream } from '../../maths/random';
import { distance, type Vec3 } from '../../maths/vectors';
import type { Body } from '../body';
import { anchorOf, besideAnchors, without } from './anchors';
import { siteOnBody } from './attach-glycans';
import { growBackbone } from './backbone';
import { buildGlycan } from './build-glycan';
import { FRAME } from './glycan';
import { isLinker, ownerOf, polymerOf, type Link } from './links';
import { residueIn, traceIn } from './polymer';
import { betaOn, POLYPEPTIDE } from './polypeptide';
import { NEIGHBOURHOOD } from './relax';

/** The residues of a link that hangs on one body alone, about that body's centre. */
export interface Cloud {
  readonly subunit: number;
  readonly means: readonly Vec3[];
  /** Of each along one axis, in Å². */
  readonly variances: readonly number[];
  /** The mean square distance between two of them. */
  readonly meanSquare: (i: number, j: number) => number;
}

const SAMPLES = 40;

const atomsOf = ({ scatterers, centre }: Body): Float64Array => placeAll(HOME, scatterers.xyz, centre);

function backbonesOf(body: Body, link: Link, count: number, random: () => number): Vec3[][] {
  const [from, to] = [link.from, link.to].map((end) => end && anchorOf(body, end.residue));
  const obstacles = neighbourSearch(besideAnchors(atomsOf(body), from, to), NEIGHBOURHOOD);
  return Array.from({ length: count }, () => growBackbone({ residues: link.residues, from, to, obstacles, random }));
}

/** The body that it goes with, and for each sample the place of each residue. */
function samplesOf(subunits: readonly Body[], link: Link, links: readonly Link[], count: number): [number, Vec3[][]] {
  const [{ glycan }, random] = [link, randomStream(keyFor(0, ownerOf(link)))];
  if (!glycan) {
    const backbones = backbonesOf(subunits[ownerOf(link)], link, count, random);
    return [ownerOf(link), backbones.map((points) => traceIn(polymerOf(link), points))];
  }
  let { subunit, residue } = glycan.host;
  let frames: Vec3[][];
  if (glycan.host.link === undefined) frames = new Array(count).fill(siteOnBody(subunits, glycan).frame);
  else {
    const [first, second] = halvesOf(links[glycan.host.link]);
    const half = residue < first.residues.length ? first : second;
    [subunit, residue] = [ownerOf(half), half === first ? residue : residue - first.residues.length];
    frames = backbonesOf(subunits[subunit], half, count, random)
      .map((points) => residueIn(POLYPEPTIDE, points, residue))
      .map((own) => [own.N, own.CA, own.C, betaOn(own)]);
  }
  const obstacles = neighbourSearch(without(atomsOf(subunits[subunit]), frames[0]), NEIGHBOURHOOD);
  const samples = frames.map((frame) => {
    const growth = { shape: glycan, frame: frame.slice(0, FRAME.length), obstacles, random };
    const { points } = buildGlycan({ ...growth, beam: 1, enough: Infinity });
    let end = glycan.stem.length;
    return glycan.atomNames.map(({ length }) => centroid(points.slice(end, (end += length)).flat()));
  });
  return [subunit, samples];
}

/** A glycan on a flexible residue needs the project's `links`. */
export function cloudOf(bodies: readonly Body[], link: Link, links: readonly Link[] = [], count = SAMPLES): Cloud {
  const [subunit, samples] = samplesOf(bodies, link, links, count);
  const alphas = link.residues.map((_, k) => samples.map((places) => places[k]));
  const means = alphas.map((places) => centroid(places.flat()));
  return {
    subunit,
    means,
    variances: alphas.map((places, k) => mean(places.map((at) => distance(at, means[k]) ** 2)) / 3),
    meanSquare: (i, j) => mean(alphas[i].map((at, sample) => distance(at, alphas[j][sample]) ** 2)),
  };
}

/** A tail, a loop or a glycan as it is, and a linker as two tails that meet in its middle. */
export function halvesOf(link: Link): Link[] {
  const { from, to, polymer, residues } = link;
  const middle = residues.length >> 1;
  const parts = isLinker(link)
    ? [
        { from, polymer, residues: residues.slice(0, middle) },
        { to, polymer, residues: residues.slice(middle) },
      ]
    : [link];
  return parts.filter((part) => part.residues.length > 0);
}
