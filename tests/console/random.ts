/** Gives whole numbers below a limit, the same for the same seed (Park and Miller's generator). */
export function seeded(seed: number): (below: number) => number {
  let state = seed * 7919 + 1;
  return (below) => {
    state = (state * 48271) % 2147483647;
    return state % below;
  };
}
