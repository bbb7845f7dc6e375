// Rotations at random, as by Shoemake (1992), and evenly spread, along the super-Fibonacci spiral of Alexa (2022).
import { multiply, unitQuaternion, type Quaternion } from './vectors';

/** Uniform over all rotations, if its three numbers are uniform from 0 to 1. */
function rotationFrom(share: number, first: number, second: number): Quaternion {
  const [a, b] = [2 * Math.PI * first, 2 * Math.PI * second];
  const [low, high] = [Math.sqrt(share), Math.sqrt(1 - share)];
  return unitQuaternion([low * Math.cos(a), low * Math.sin(a), high * Math.cos(b), high * Math.sin(b)]);
}

export const randomRotation = (random: () => number): Quaternion => rotationFrom(random(), random(), random());

/** The root of ψ⁴ = ψ + 4. */
const PSI = 1.533751168755204;

/** Each follows `offset`. */
export const spreadRotations = (count: number, offset: Quaternion): Quaternion[] =>
  Array.from({ length: count }, (_, i) =>
    multiply(rotationFrom((i + 0.5) / count, (i + 0.5) / Math.SQRT2, (i + 0.5) / PSI), offset),
  );
