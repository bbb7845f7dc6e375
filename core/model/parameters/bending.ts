// The parameters of the refinement of a structure that bends.
import { judged, setBy } from './parameter';

/** Slacks and motions are standard deviations in Å. A contact costs at most its energy, in kT. */
export interface Stiffness {
  readonly jointSlack: number;
  readonly contactEnergy: number;
  readonly contactSlack: number;
  readonly overlapSlack: number;
  readonly usualMotion: number;
}

const byHinges = setBy('By hand, on the cases of bench:hinges.');

export const BENDING = {
  /** So many groups of models are refined. Those within this RMSD of a group's best, in Å, belong to it. */
  mostGroups: judged(4, [1, 20]),
  groupRadius: judged(2.5, [0.1, 20]),
  /** In kT: what a unit of ipTM is worth, and one of χ² over its noise among models that fit alike. */
  iptmWorth: judged(10, [0, 100]),
  chi2Worth: judged(5, [0, 100]),
  /** An interface stays if a model's mean PAE over it is below so many Å or, without a PAE, if its ipTM is above this. */
  confidentError: judged(8, [0, 32]),
  confidentIptm: judged(0.75, [0, 1]),
  /** So many walkers start from each of so many models whose molecules are docked. */
  dockingWalkers: judged(24, [1, 200]),
  dockingStarts: judged(40, [1, 1000]),
  /** A docked model pays so many kT for each Å from the nearest given one, up to so many Å. Beyond those, it is another arrangement. */
  dockingCost: byHinges(0.7, [0, 20]),
  farMotion: judged(12, [1, 100]),

  /** In kT, for each factor of e in the misfit of that given one. */
  startCost: byHinges(2, [0, 20]),

  mostDomains: byHinges(5, [2, 10]),
  /** For each way of cutting: so many starts, up to this RMSD from the given structure, in Å. */
  starts: byHinges(16, [1, 500]),
  farthestStart: byHinges(16, [0, 50]),
  /** In kT: what each further domain must gain, and each Å of RMSD, and the width over which fits are averaged. */
  domainCost: byHinges(1.5, [0, 20]),
  motionCost: byHinges(0.5, [0, 20]),
  temperature: byHinges(2, [0.01, 20]),
  /** The model's error, as in the priors, while whole domains move. */
  hingeError: byHinges(1, [0, 16]),
  hinges: byHinges<Stiffness>({
    jointSlack: 1.2,
    contactEnergy: 0.12,
    contactSlack: 2.5,
    overlapSlack: 0.8,
    usualMotion: 5,
  }),
  /** Motions are different if they end this share of their length apart, and at least so many Å. Those within so many kT are listed. */
  differentShare: judged(0.5, [0, 2]),
  differentBy: judged(3, [0, 20]),
  rivalGap: judged(2, [0, 20]),
  mostRivals: judged(2, [0, 9]),

  /** Within the domains: so many stretches move, in at most so many rounds, each of which builds the atoms. */
  stretches: byHinges(20, [2, 64]),
  softRounds: byHinges(3, [0, 20]),
  softError: byHinges(0.1, [0, 16]),
  soft: byHinges<Stiffness>({
    jointSlack: 0.8,
    contactEnergy: 0.3,
    contactSlack: 2,
    overlapSlack: 0.8,
    usualMotion: 1,
  }),
};
