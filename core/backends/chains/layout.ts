// Where each field lies in a packed problem of chains, and the figures of their model. Plain constants only: both kernels compile this file.

export const POINTS = 0;
export const TORSIONS = 1;
export const PICKS = 2;
export const SPHERES = 3;
export const BODIES = 4;
export const MATES = 5;
export const KINDS = 6;
export const CONDITIONS = 7;
/** The beads come in fours. Those before the first that is mobile never move. */
export const BEADS = 8;
export const FIRST_MOBILE = 9;
export const CHANNELS = 10;
export const KNOTS = 11;
export const BINS_PER_ANGSTROM = 12;
/** Points and beads are x, y, z and the torsion that carries them plus 1, as a float. */
export const POINTS_AT = 13;
export const BEADS_AT = 14;
export const TORSIONS_AT = 15;
/** Torsions, each as often as it should be tried. */
export const PICKS_AT = 16;
export const SPHERES_AT = 17;
export const BODIES_AT = 18;
/** Quaternions. */
export const OPERATIONS_AT = 19;
/** For two kinds and an operation, whether the one meets that mate of the other. */
export const MEETS_AT = 20;
export const CONDITIONS_AT = 21;
/** For each bead: its atoms in the largest particle as a share of all, and how many beads it is paired with within its own mate. */
export const MASSES_AT = 22;
export const PARTNERS_AT = 23;
export const CHANNELS_AT = 24;
/** For each bin, what it adds at each knot. */
export const TRANSFORM_AT = 25;
export const HEADER_WORDS = 28;

export const TORSION_AXIS = 0;
export const TORSION_PARENT = 2;
/** Whether it changes a condition. */
export const TORSION_RESTRAINED = 3;
/** A first and an end each. */
export const TORSION_POINTS = 4;
export const TORSION_SPHERES = 6;
export const TORSION_BODIES = 8;
export const TORSION_WINDOW = 10;
/** Eight floats a basin: cos φ, sin φ, cos ψ and sin ψ times the concentration, and the logarithm of its height. */
export const TORSION_BASINS_AT = 15;
export const TORSION_BASINS = 16;
export const TORSION_WORDS = 20;

export const SPHERE_POINT = 0;
/** The first sphere of the next link. */
export const SPHERE_RUN_END = 1;
export const SPHERE_KIND = 2;
/** In steps of the clearance grids. */
export const SPHERE_CLEARANCE = 3;
/** The fewest of its link's spheres that can cover 1 Å. */
export const SPHERES_PER_ANGSTROM = 4;
/** In Å. It is the same along a link. */
export const SPHERE_RADIUS = 5;
export const SPHERE_WORDS = 6;

export const BODY_CORNER = 0;
export const BODY_REACH = 3;
export const BODY_SIZE = 4;
export const BODY_CELLS_AT = 7;
export const BODY_FRAME = 8;
export const BODY_GROUP = 9;
export const BODY_KIND = 10;
/** A block is its centre and radius, and then its probes, in four floats each. */
export const BODY_BLOCKS = 11;
export const BODY_BLOCKS_AT = 12;
export const BODY_WORDS = 16;
export const BLOCK_PROBES = 8;

/** An alternative is two points, the operation that copies the second, and a spare word. */
export const CONDITION_PAIRS = 0;
export const CONDITION_PAIRS_AT = 1;
export const CONDITION_LIMIT = 2;
export const CONDITION_DOUBTFUL = 3;
export const CONDITION_WORDS = 4;

/** A pass is an operation, where the weights of its first and of its second beads are, and a spare word. */
export const CHANNEL_PASSES = 0;
export const CHANNEL_PASSES_AT = 1;
export const CHANNEL_BASELINE_AT = 2;
/** What multiplies the sums of its passes. Those stay below 2³¹, so that a GPU can take them in integers. */
export const CHANNEL_FACTOR = 3;
export const CHANNEL_WORDS = 4;

/** A result is these floats, then the centre of each body in four, and then the knots of each channel. */
export const RESULT_CLASHES = 0;
/** In kT: of the firm conditions, and of the doubtful ones. */
export const RESULT_STRAIN = 1;
export const RESULT_DOUBT = 2;
export const RESULT_FARTHEST = 3;
/** Over the beads: Σ mass × x, y, z and r². */
export const RESULT_MOMENTS = 4;
export const RESULT_CENTRES = 8;

export const BINS = 1024;
/** In Å: how near a probe may come to another body's atom. */
export const PROBE_CLEARANCE = 2.5;
/** In Å: a body's grid reaches this far beyond its atoms. */
export const GRID_MARGIN = 6.5;
/** In kT for each Å² by which a condition is missed. Beyond 2 Å the cost grows in proportion. */
export const STIFFNESS = 2.0;
/** A doubtful condition costs this times ln(1 + (excess / DOUBT_WIDTH)²), in kT, as it does for rigid bodies. */
export const DOUBT_ENERGY = 1.5;
/** The least density of a pair of torsions, so that a residue outside its basins can find them. */
export const LEAST_DENSITY = 1e-5;
