// A subunit that bends must be alone, so most edits make it rigid.
import { baseName } from '../../formats/names';
import type { SubunitSettings } from '../../model/settings';

/** As one rigid body, with none of its other models. */
export const asRigid = (subunit: SubunitSettings): SubunitSettings => ({
  ...subunit,
  bends: undefined,
  domains: undefined,
  alternatives: undefined,
  iptm: undefined,
});

export const noLongerBends = ({ file, alternatives }: SubunitSettings): string =>
  `${baseName(file)} no longer bends about hinges${alternatives?.length ? ', and its other models are not used' : ''}.`;
