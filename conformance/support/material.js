/** Random glue, text and boxes, for the generators. */

export const SHOW_EVERYTHING = "\\showboxdepth=99 \\showboxbreadth=9999\n";

function flexibility(random, infiniteChance) {
  if (!random.chance(infiniteChance)) return random.dimen(-1, 8);
  return `${random.integer(-1, 3)}${random.pick(["fi", "fil", "fil", "fill", "filll"])}`;
}

export function glue(random, infiniteStretchChance = 0.2, infiniteShrinkChance = 0) {
  const stretch = random.chance(0.6) ? ` plus ${flexibility(random, infiniteStretchChance)}` : "";
  const shrink = random.chance(0.5) ? ` minus ${flexibility(random, infiniteShrinkChance)}` : "";
  return `${random.dimen(-2, 10)}${stretch}${shrink}\\relax `;
}

export function boxSpec(random, largest) {
  return random.pick(["", "", ` to ${random.dimen(0, largest)}`, ` spread ${random.dimen(-8, 20)}`]);
}

export function words(random, most) {
  return random.several(1, most, () => random.pick(["a", "office", "AV", "gypsy", "well-known", "Table", "x."]), " ");
}

export function rule(random, command) {
  const dimensions = ["width", "height", "depth"].filter(() => random.chance(0.4));
  return `\\${command}${dimensions.map((name) => ` ${name} ${random.dimen(0, 9)}`).join("")}\\relax `;
}
