// The Debye sum I(s) = Σ_ij f_i · f_j · sin(s·r_ij) / (s·r_ij), which shares no code with the product.

/** In Å. Sums are exact to first order within a bin, so the error is of the order of (s · BIN)² / 24. */
const BIN = 0.02;

/** The points of each kind, and room for a count and a summed distance in each bin. */
function sortByKind(xyz, kind, kinds) {
  const points = Array.from({ length: kinds }, () => []);
  for (let i = 0; i < kind.length; i++) points[kind[i]].push(xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]);
  const packed = points.map((list) => Float64Array.from(list));
  let reach = 0;
  for (let i = 0; i < xyz.length; i += 3) {
    reach = Math.max(reach, Math.hypot(xyz[i] - xyz[0], xyz[i + 1] - xyz[1], xyz[i + 2] - xyz[2]));
  }
  const size = 2 * Math.ceil((2 * reach) / BIN + 2);
  return { packed, bins: new Float64Array(size) };
}

function fill(bins, p, q) {
  bins.fill(0);
  for (let i = 0; i < p.length; i += 3) {
    const [x, y, z] = [p[i], p[i + 1], p[i + 2]];
    for (let j = p === q ? i + 3 : 0; j < q.length; j += 3) {
      const dx = q[j] - x;
      const dy = q[j + 1] - y;
      const dz = q[j + 2] - z;
      const r = Math.sqrt(dx * dx + dy * dy + dz * dz);
      const at = 2 * ((r * (1 / BIN)) | 0);
      bins[at]++;
      bins[at + 1] += r;
    }
  }
}

/** `formFactorAt(kind, s)` gives the scattering length of each kind of point. */
export function debyeSum(xyz, kind, formFactorAt, sValues) {
  const s = Float64Array.from(sValues);
  const kinds = Array.from(kind).reduce((most, value) => Math.max(most, value + 1), 0);
  const { packed, bins } = sortByKind(xyz, kind, kinds);
  const present = packed.flatMap((points, k) => (points.length > 0 ? [k] : []));
  const f = packed.map((points, k) => s.map((value) => (points.length > 0 ? formFactorAt(k, value) : 0)));
  // For each s and bin, the weighted count and weighted offset from the bin's middle: a first-order expansion.
  const count = bins.length / 2;
  const [weights, offsets] = [new Float64Array(count * s.length), new Float64Array(count * s.length)];
  for (const a of present) {
    for (const b of present.filter((other) => other >= a)) {
      fill(bins, packed[a], packed[b]);
      const product = f[a].map((value, n) => 2 * value * f[b][n]);
      for (let bin = 0; bin < count; bin++) {
        const pairs = bins[2 * bin];
        if (pairs === 0) continue;
        const offset = bins[2 * bin + 1] - pairs * (bin + 0.5) * BIN;
        for (let n = 0; n < s.length; n++) {
          weights[bin * s.length + n] += product[n] * pairs;
          offsets[bin * s.length + n] += product[n] * offset;
        }
      }
    }
  }
  return s.map((value, n) => {
    let sum = present.reduce((self, k) => self + (packed[k].length / 3) * f[k][n] ** 2, 0);
    for (let bin = 0; bin < count; bin++) {
      const r = (bin + 0.5) * BIN;
      const sinc = value === 0 ? 1 : Math.sin(value * r) / (value * r);
      sum += weights[bin * s.length + n] * sinc + (offsets[bin * s.length + n] * (Math.cos(value * r) - sinc)) / r;
    }
    return sum;
  });
}
