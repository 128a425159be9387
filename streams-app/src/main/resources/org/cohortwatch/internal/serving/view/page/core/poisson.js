const Z = 1.959963984540054;

/** From here on, the Wilson-Hilferty cube is right to five digits. */
const LARGE = 200;

/**
 * The exact (Garwood) 95% interval of a Poisson mean. The count need not be whole.
 *
 * @param {number} cases
 * @returns {[number, number]}
 */
export function poissonInterval(cases) {
  return [cases > 0 ? gammaQuantile(cases, 0.025, -Z) : 0, gammaQuantile(cases + 1, 0.975, Z)];
}

/**
 * @param {number} shape
 * @param {number} probability
 * @param {number} z The normal quantile of that probability.
 */
function gammaQuantile(shape, probability, z) {
  if (shape >= LARGE) return shape * (1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape))) ** 3;
  let [low, high] = [0, 2 * shape + 10];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (gammaCdf(shape, middle) < probability) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/**
 * P(a, x) = e^-x * sum over k of x^(a+k) / Gamma(a+k+1).
 *
 * @param {number} a
 * @param {number} x
 */
function gammaCdf(a, x) {
  let term = Math.exp(a * Math.log(x) - x - logGamma(a + 1));
  let sum = 0;
  for (let k = 1; term > sum * 1e-15; k++) {
    sum += term;
    term *= x / (a + k);
  }
  return sum;
}

/**
 * Stirling's series, after the recurrence has moved the argument above 10.
 *
 * @param {number} x
 * @returns {number}
 */
function logGamma(x) {
  if (x < 10) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5);
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}
