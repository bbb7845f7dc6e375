// Counter-based random numbers, as core/maths/random.ts defines them.

fn scramble(value: u32) -> u32 {
  var x = (value ^ (value >> 16u)) * 0x85ebca6bu;
  x = (x ^ (x >> 13u)) * 0xc2b2ae35u;
  return x ^ (x >> 16u);
}

// What all of one mutation's random numbers are drawn from.
fn diceFor(key: vec2u, counter: u32) -> vec2u {
  return vec2u(scramble(scramble(counter) + key.x), key.y);
}

fn random(dice: vec2u, slot: u32) -> f32 {
  return (f32(scramble(dice.x ^ (dice.y + slot * 0x9e3779b9u)) >> 9u) + 0.5) * 0x1p-23f;
}
