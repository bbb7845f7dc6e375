// Where each field lies in the packed records that the WebAssembly kernel and the shaders read. Offsets count 32-bit
// words; a field that ends in _AT holds the offset of an array within the same buffer. Every array and every vector
// starts on a multiple of four words. Plain constants only: both kernels compile this file.

// The problem starts with this header.
export const SUBUNITS = 0;
export const MATES = 1;
/** A record for each component of each curve. */
export const CURVES = 2;
export const CONDITIONS = 3;
export const PAIRS = 4;
export const BODIES_AT = 5;
export const OPERATIONS_AT = 6;
/** mates × mates indices: entry a × mates + b is operation b followed by a. Then each operation's inverse. */
export const PRODUCTS_AT = 7;
export const CURVES_AT = 8;
export const CONDITIONS_AT = 9;
export const PAIRS_AT = 10;
/** The curves that were measured, over which χ² is averaged. */
export const DATASETS = 11;
/** Over all curves: the most directions in a band, the knots, and the nodes of every member's bands. */
export const MOST_DIRECTIONS = 12;
export const ALL_KNOTS = 13;
export const ALL_FIELD_NODES = 14;
/** f32, like all that follow: 1 / the unit of the shift penalty. */
export const SHIFT_FACTOR = 15;
/** Vectors of ones and zeros: which coordinates of the centre, and which of the moments xy, yz, zx, survive the symmetry. */
export const CENTRE_MASK = 16;
export const MOMENT_MASK = 20;
/** 1 for prolate, −1 for oblate, 0 for unknown; 1 for across Z, −1 for along; ½ where symmetry makes xx and yy equal. */
export const SHAPE_SIGN = 24;
export const SHAPE_DIRECTION = 25;
export const SHAPE_BLEND = 26;
/** 1 / the number of conditions that are not doubtful. */
export const CONDITION_SHARE = 27;

// An operation of the point group: its quaternion, then the three columns of its matrix.
export const OPERATION_WORDS = 16;

// A body. Points are stored in fours: four x, four y, four z.
/** Vectors: the grid's corner, and its size as f32. */
export const BODY_CORNER = 0;
export const BODY_SIZE = 4;
/** Three vectors. */
export const BODY_AXES = 8;
/** Bytes, four to a word, the lowest first. */
export const BODY_GRID_AT = 20;
/** Blocks come in fours: four x, y, z and radii of their spheres. Spare blocks and probes lie far away. */
export const BODY_BLOCK_FOURS = 21;
export const BODY_BLOCKS_AT = 22;
export const BODY_PROBES_AT = 23;
/** f32: its share of the atoms of the asymmetric unit, its reach and its radius. */
export const BODY_SHARE = 24;
export const BODY_REACH = 25;
export const BODY_RADIUS = 26;
/** The rest is for the interface score. Vector: the field's size, and its cells in an Å. Its corner is the grid's. */
export const BODY_FIELD_SIZE = 28;
/** Four words a cell, with a signed byte for each label. */
export const BODY_FIELD_AT = 32;
/** As for probes, but 16 sites to a block. Each four has a fourth vector, of words that hold two labels in their low bytes. */
export const BODY_SITE_BLOCK_FOURS = 33;
export const BODY_SITE_BLOCKS_AT = 34;
export const BODY_SITES_AT = 35;
export const BODY_WORDS = 36;

// A pair. Each meeting is a mate and an f32 weight.
export const PAIR_HOST = 0;
export const PAIR_GUEST = 1;
export const PAIR_MEETINGS = 2;
export const PAIR_MEETINGS_AT = 3;
/** 1 if the two are domains of one chain. */
export const PAIR_ONE_CHAIN = 4;
/** 1 if a linker joins them, so that within a mate they are connected even when they do not touch. */
export const PAIR_TETHERED = 5;
/** An f32 factor on their interface score. */
export const PAIR_TRUST = 6;
export const PAIR_WORDS = 8;

// A contact condition: its f32 limit and its alternatives, each two ranges. A range repeats its last point to fill a four.
export const CONDITION_LIMIT = 0;
export const CONDITION_ALTERNATIVES = 1;
export const CONDITION_RANGES_AT = 2;
export const CONDITION_DOUBTFUL = 3;
export const CONDITION_WORDS = 4;
export const RANGE_SUBUNIT = 0;
export const RANGE_MATE = 1;
export const RANGE_POINTS = 2;
export const RANGE_POINTS_AT = 3;
export const RANGE_WORDS = 4;

// A curve, or one component of a mixture. Its members are the subunits of its particle.
export const CURVE_MEMBERS = 0;
export const CURVE_MEMBERS_AT = 1;
export const CURVE_BANDS = 2;
export const CURVE_BANDS_AT = 3;
/** Its first knot, counted over all curves. */
export const CURVE_FIRST_KNOT = 4;
/** 0, or for a blend: for each of its three sources, the first knot and an f32 factor. Its bands then have no nodes. */
export const CURVE_BLEND_AT = 5;
/** How many components end with this one: 1 for a pure sample, and 0 for any of a mixture but the last. */
export const CURVE_COMPONENTS = 6;
/** At each knot, the part of the intensity that no pose changes. */
export const CURVE_BASELINE_AT = 7;
export const CURVE_WORDS = 8;

// A band of four knots.
/** Vector: s / 2π. */
export const BAND_TURNS = 0;
export const BAND_NODES = 4;
export const BAND_WEIGHTS_AT = 5;
/** A table for each member. */
export const BAND_TABLES_AT = 6;
/** Where member 0's nodes start, counted over all bands. A walker caches each member's amplitude at each node. */
export const BAND_FIRST_FIELD_NODE = 7;
export const BAND_WORDS = 8;

// A member's amplitudes in one band: a cube map, and the cells along its side.
export const TABLE_ENTRIES_AT = 0;
export const TABLE_SIDE = 1;
export const TABLE_MATES = 2;
/** In fours: each of its mates' image of the first node, then of the second, and so on. */
export const TABLE_DIRECTIONS_AT = 3;
export const TABLE_WORDS = 4;

// The sampling settings have a buffer of their own. It starts with the six f32 weights, in the order of PENALTY_* and TERM_*.
export const SAMPLING_MOVES = 8;
/** The most bands that any of its discrepancies has. */
export const SAMPLING_BANDS = 9;
export const SAMPLING_MOVES_AT = 6;
export const SAMPLING_FITS_AT = 7;
export const PENALTY_CROSS = 0;
export const PENALTY_DISCONNECTIVITY = 1;
export const PENALTY_CONTACTS = 2;
export const PENALTY_ANISOMETRY = 3;
export const PENALTY_SHIFT = 4;
export const TERM_INTERFACE = 5;

// A curve's discrepancy, once for each of its components. For each band b, the matrix holds 4b + 4 vectors: the band's four rows in each column.
export const FIT_FLOOR = 0;
export const FIT_MATRIX_AT = 1;
export const FIT_DATA_AT = 2;
export const FIT_OFFSET_AT = 3;
/** f32: the discrepancy's tail, or 0. */
export const FIT_TAIL = 4;
/** It may have fewer bands than its curve. */
export const FIT_BANDS = 5;
/** f32, and then a vector: its balance. Without one they are 0. */
export const FIT_RELEASE = 6;
export const FIT_RATIOS = 8;
export const FIT_WORDS = 12;

// A move.
/** Vectors: the two anchors' points, or a jump's rotation and position; and the fixed axis. */
export const MOVE_POINTS = 0;
export const MOVE_AXIS = 8;
/** The subunit and mate of the first anchor, then of the second. */
export const MOVE_ANCHORS = 12;
export const MOVE_MEMBERS = 16;
export const MOVE_MEMBERS_AT = 17;
export const MOVE_AXIS_KIND = 18;
export const MOVE_SCALED = 19;
/** f32. */
export const MOVE_CUMULATIVE_SHARE = 20;
export const MOVE_BETWEEN = 21;
export const MOVE_ANGLE = 22;
export const MOVE_ANGLE_STEP = 23;
export const MOVE_SPATIAL_STEP = 24;
/** Integers again. */
export const MOVE_CENTRAL = 25;
export const MOVE_JUMPS = 26;
export const MOVE_WORDS = 28;
export const AXIS_ANY = 0;
export const AXIS_LINE = 1;
export const AXIS_FIXED = 2;

// A walker. Its poses are followed by its best poses.
export const WALKER_KEY = 0;
export const WALKER_COUNTER = 2;
/** f32. */
export const WALKER_BEST_TARGET = 3;
/** Counted since the start of the step. */
export const WALKER_TRIED = 4;
export const WALKER_ACCEPTED = 5;
export const WALKER_COMPLETE = 6;
export const WALKER_POSES = 8;
export const POSE_WORDS = 8;

// An evaluation, all f32: the five penalties, the interface score, the target, the intensity at every knot, then each curve's χ².
export const RESULT_TARGET = 6;
export const RESULT_INTENSITIES = 8;
