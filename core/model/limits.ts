// The stated limits on input, far above real use. docs/formats.md lists them.
import { UserError } from '../errors';

export const MEGABYTE = 2 ** 20;

export const LIMITS = {
  /** One file as it is stored. */
  fileBytes: 256 * MEGABYTE,
  /** One gzipped file once it is unzipped. A JavaScript string ends a little below 512 MB. */
  unzippedBytes: 256 * MEGABYTE,
  /** All the files of a zip archive once they are unzipped. */
  archiveBytes: 1024 * MEGABYTE,
  /** The text of a curve or a beam profile. */
  curveBytes: 64 * MEGABYTE,
  /** The text of a table of cross-links, which may have a row for each spectrum. */
  crossLinkBytes: 64 * MEGABYTE,
  /** The text of a project.json or a contacts file. */
  settingsBytes: 4 * MEGABYTE,
  /** In one structure file. */
  atoms: 1_000_000,
  /** In the whole complex, symmetry mates included. */
  complexAtoms: 5_000_000,
  /** In one curve. */
  points: 100_000,
  curves: 100,
  /** In the asymmetric unit. */
  subunits: 100,
  /** Subunits × symmetry mates. */
  copies: 1200,
  /** In one mixture. The kernels hold their amounts in one vector. */
  components: 4,
  /** Flexible residues: in one link, and in the asymmetric unit. */
  linkResidues: 2000,
  flexibleResidues: 2000,
  /** In the asymmetric unit. */
  glycans: 100,
  /** In an ensemble. */
  states: 8,
  /** The rows of a matrix of predicted aligned errors. */
  paeResidues: 5120,
  /** Finished models that are ranked at once. */
  rankedModels: 2000,
  /** Lines of residue pairs in a contacts file. */
  contacts: 10_000,
  crossLinks: 2000,
  /** The highest q that can be fitted, in 1/Å. */
  qMax: 1,
  /** The highest q times the particle's diameter. Time and memory grow with its cube. */
  qTimesDiameter: 400,
} as const;

export const megabytes = (bytes: number): string => `${Math.ceil(bytes / MEGABYTE)} MB`;

/** Refuses a file of more than `limit` bytes. */
export function checkSize(bytes: number, fileName: string, limit: number = LIMITS.fileBytes): void {
  if (bytes <= limit) return;
  throw new UserError(
    `${fileName} holds ${megabytes(bytes)}, above the limit of ${megabytes(limit)}. Check that it is the right file.`,
  );
}
