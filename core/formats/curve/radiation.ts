// Whether a curve's file is of X-rays or of neutrons, by what it states and by what only hints at it.
import type { CurveSettings } from '../../model/settings';
import { listed, quoted } from '../../wording';
import { baseName } from '../names';
import type { ResolutionColumn } from './resolution-column';

export type Radiation = CurveSettings['radiation'];

export interface RadiationEvidence {
  readonly radiation: Radiation;
  /** The file says so, or has two signs of it. One sign alone is also found in some X-ray curves. */
  readonly isSure: boolean;
  /** A clause, such as "it has a resolution in column 4". */
  readonly reason: string;
}

/** The fields of canSAS and sasCIF, and a line such as "Probe: neutron". */
const FIELD =
  /(?:<(?:radiation|probe)>|_sas_beam\.type_of_source\s+|^\W{0,20}(?:radiation|probe)(?:[ _]type)?\W{0,40}[:=])[^<\n]{0,40}?(neutron|x-?ray)/im;
/** The method, instruments and reduction programs, and the heading of NIST's files. In French, "sans" means "without". */
const NEUTRON_WORDS =
  /(?<![a-z])(?:SANS|LOQ|QUOKKA|Quokka|KWS-?[123]|[Nn]eutrons?|NEUTRONS?|drtsans|Mantid)(?![a-z])|^MON CNT\s+LAMBDA/;
const XRAY_WORDS = /saxs|x-?ray|synchrotron/i;
const HEAVY_WATER = /d[2₂]o|(?<![a-z])sans(?![a-z])/i;
/** A footer may name every file that was ever averaged. */
const MOST_CHARACTERS = 200_000;

/** `words` are the lines of the file that hold no data. Undefined where nothing tells, which is usual for X-rays. */
export function radiationOf(
  fileName: string,
  words: readonly string[],
  resolution?: ResolutionColumn,
): RadiationEvidence | undefined {
  const text = words.join('\n').slice(0, MOST_CHARACTERS);
  const [, stated] = FIELD.exec(text) ?? [];
  if (stated) {
    const radiation = /neutron/i.test(stated) ? 'neutron' : 'xray';
    return { radiation, isSure: true, reason: `it gives its radiation as ${quoted(stated)}` };
  }
  const name = baseName(fileName);
  const [inText, inName] = [new RegExp(NEUTRON_WORDS, 'm').exec(text), NEUTRON_WORDS.exec(name)];
  const said = inText ? `it says ${quoted(inText[0])}` : inName && `its name has ${quoted(inName[0])}`;
  const speaksOfXrays = XRAY_WORDS.test(text) || XRAY_WORDS.test(name);
  if (said) return { radiation: 'neutron', isSure: !speaksOfXrays, reason: said };
  if (speaksOfXrays) return undefined;
  const solvent = HEAVY_WATER.exec(name);
  const signs = [
    ...(resolution?.values ? [`it has a resolution in ${resolution.source}`] : []),
    ...(solvent ? [`its name has ${quoted(solvent[0])}`] : []),
  ];
  return signs.length > 0 ? { radiation: 'neutron', isSure: signs.length > 1, reason: listed(signs) } : undefined;
}
