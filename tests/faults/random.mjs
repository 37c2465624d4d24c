/** The same seed gives the same choices, though not the same timing. */
export const SEED = Number(process.env.MALAMAR_TEST_SEED || 1);

/** How many times more than in CI the fault tests do. */
export const SCALE = process.env.MALAMAR_TEST_LONG ? 10 : 1;

/** A linear congruential generator, of which only the high bits are used. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b9) >>> 0;
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * bound);
  }

  pick(items) {
    return items[this.below(items.length)];
  }
}
