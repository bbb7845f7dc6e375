// The centre and the anisometry penalty, as core/target/penalties.ts defines them. Only the asymmetric unit is summed:
// masks keep what the symmetry would not cancel.
import { ANISOMETRY_FACTOR, CLEAR_ANISOMETRY } from '../../../target/constants';
import * as L from '../../packed/layout';
import { body, float, positionOf, problem, rotationOf, subunits, vector } from './memory';
import { add, cycle, mul, rotate, scale, splat, sub, total } from './vectors';

export function centre(): v128 {
  let sum = splat(0);
  for (let i = 0; i < subunits; i++) sum = add(sum, scale(positionOf(i), float(body(i), L.BODY_SHARE)));
  return mul(sum, vector(problem, L.CENTRE_MASK));
}

export function anisometryPenalty(middle: v128): f32 {
  const sign = float(problem, L.SHAPE_SIGN);
  if (sign == 0) return 0;
  let diagonal = splat(0);
  let mixed = splat(0);
  for (let i = 0; i < subunits; i++) {
    for (let k = 0; k < 4; k++) {
      const arm = k < 3 ? rotate(rotationOf(i), vector(body(i), L.BODY_AXES + 4 * k)) : sub(positionOf(i), middle);
      const weighted = scale(arm, float(body(i), L.BODY_SHARE));
      diagonal = add(diagonal, mul(weighted, arm));
      mixed = add(mixed, mul(weighted, cycle(arm)));
    }
  }
  const trace = total(diagonal) + 1e-9;
  mixed = scale(mul(mixed, vector(problem, L.MOMENT_MASK)), 1 / trace);
  diagonal = sub(scale(diagonal, 1 / trace), splat(<f32>1 / 3));
  const evened = float(problem, L.SHAPE_BLEND) * (f32x4.extract_lane(diagonal, 1) - f32x4.extract_lane(diagonal, 0));
  const xx = f32x4.extract_lane(diagonal, 0) + evened;
  const yy = f32x4.extract_lane(diagonal, 1) - evened;
  const zz = f32x4.extract_lane(diagonal, 2);
  const xy = f32x4.extract_lane(mixed, 0);
  const yz = f32x4.extract_lane(mixed, 1);
  const xz = f32x4.extract_lane(mixed, 2);
  const squares = xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz);
  const determinant = xx * yy * zz + 2 * xy * xz * yz - xx * yz * yz - yy * xz * xz - zz * xy * xy;
  const shortfall = max<f32>(0, <f32>CLEAR_ANISOMETRY - (sign * 9 * determinant) / (squares + 1e-9));
  const alongOverAcross: f32 = 1.5 * (sign * zz - (sign * (xx + yy)) / 2 - Mathf.hypot((xx - yy) / 2, xy));
  return <f32>ANISOMETRY_FACTOR * (shortfall + max<f32>(0, float(problem, L.SHAPE_DIRECTION) * alongOverAcross));
}
