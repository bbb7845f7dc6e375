// The centre and the anisometry penalty, as core/target/penalties.ts defines them. Only the asymmetric unit is summed:
// masks keep what the symmetry would not cancel.

fn centreOfTrial() -> vec3f {
  var sum = vec3f();
  for (var subunit = 0u; subunit < SUBUNITS; subunit++) {
    let pose = trial[subunit];
    sound = sound && allFinite(pose.rotation + vec4f(pose.position, 0.0));
    sum += pose.position * float(bodyOf(subunit) + BODY_SHARE);
  }
  return sum * CENTRE_MASK;
}

// The threads share the subunits' arms: three axes and the offset from the centre. Only the leader gets the penalty.
fn anisometryPenalty(centre: vec3f) -> f32 {
  if SHAPE_SIGN == 0.0 {
    return 0.0;
  }
  var diagonal = vec3f();
  var mixed = vec3f();
  for (var i = thread; i < 4u * SUBUNITS; i += THREADS) {
    let pose = trial[i / 4u];
    let body = bodyOf(i / 4u);
    var arm = pose.position - centre;
    if i % 4u < 3u {
      arm = rotate(pose.rotation, vector(body + BODY_AXES + 4u * (i % 4u)).xyz);
    }
    let weighted = arm * float(body + BODY_SHARE);
    diagonal += weighted * arm;
    mixed += weighted * arm.yzx;
  }
  diagonal = totalOf(vec4f(diagonal, 0.0)).xyz;
  let trace = diagonal.x + diagonal.y + diagonal.z + 1e-9;
  // xy, yz, zx
  let m = totalOf(vec4f(mixed, 0.0)).xyz * MOMENT_MASK / trace;
  // xx, yy, zz
  let d = mix(diagonal, diagonal.yxz, SHAPE_BLEND) / trace - 1.0 / 3;
  let squares = dot(d, d) + 2.0 * dot(m, m);
  let product = d.x * d.y * d.z + 2.0 * m.x * m.y * m.z - dot(d, m.yzx * m.yzx);
  let shortfall = max(0.0, CLEAR_ANISOMETRY - SHAPE_SIGN * 9.0 * product / (squares + 1e-9));
  let alongOverAcross = 1.5 * (SHAPE_SIGN * (d.z - (d.x + d.y) / 2.0) - length(vec2f((d.x - d.y) / 2.0, m.x)));
  return ANISOMETRY_FACTOR * (shortfall + max(0.0, SHAPE_DIRECTION * alongOverAcross));
}
