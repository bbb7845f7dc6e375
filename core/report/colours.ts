// One colour for each subunit, the same in the app, its figures and the report.

/**
 * Six colours of Okabe and Ito's set for colour-blind readers, then six of Paul Tol's muted set. Each shows on white
 * and on near-black, and neighbours in the list differ in lightness as well as in hue.
 */
const PALETTE = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#ddcc77',
  '#aa4499',
  '#44aa99',
  '#cc6677',
  '#999933',
  '#88ccee',
];

/** Of residues that were built. */
export const BUILT_COLOUR = '#8d96a5';

/** In place of a subunit. */
export const GLYCAN = -2;
export const GLYCAN_COLOUR = '#7fb521';

/** As "#rrggbb", for a subunit counted from 0, for GLYCAN, or for built residues by any other index below. The colours repeat after twelve. */
export function subunitColour(index: number): string {
  return index === GLYCAN ? GLYCAN_COLOUR : index < 0 ? BUILT_COLOUR : PALETTE[index % PALETTE.length];
}
