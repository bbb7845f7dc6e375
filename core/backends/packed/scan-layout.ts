// Where each field lies in a packed scan, as layout.ts says it for a problem. Plain constants only: both kernels compile this file.

/** The binary places of a site's coordinates, of a rotation's matrix, and so of their product. */
export const SITE_BITS = 6;
export const MATRIX_BITS = 12;
export const ROTATED_BITS = 18;

/** Three integers each: the host's cells, and the guest's places. */
export const SCAN_SIZE = 0;
export const SCAN_PLACES = 4;
export const SCAN_REACH = 8;
export const SCAN_SITES = 9;
export const SCAN_SITES_AT = 10;
export const SCAN_ROTATIONS_AT = 11;
/** Signed bytes, and how many of them each type of site has. For the GPU each row of z has a word of zeros on either side. */
export const SCAN_FIELDS_AT = 12;
export const SCAN_FIELD_BYTES = 13;
/** The GPU's words in such a row, or the CPU's bytes in a row of its sums. */
export const SCAN_ROW = 14;
/**
 * The CPU's fields hold only the strips of eight cells along z that are not empty. These are the first strip of each plane of x,
 * with one more for the end, and each strip's offset in a plane of sums, in bytes. A plane's strips come in fours.
 */
export const SCAN_PLANES_AT = 15;
export const SCAN_STRIPS_AT = 16;
export const SCAN_WORDS = 20;
export const STRIP_CELLS = 8;
