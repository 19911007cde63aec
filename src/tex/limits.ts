// @kernel
/** Sizes that texmf.cnf or `texconfig` may set. These are TeX Live's values. */
export const limits = {
  stack_size: 10000,
  max_in_open: 15,
  nest_size: 1000,
  save_size: 200000,
  expand_depth: 10000,
  error_line: 79,
  half_error_line: 50,
  max_print_line: 79,
  level_max: 0,
  level_chr: 46,
};

export type LimitName = keyof typeof limits;

export const MOST_SAVED = 4000000;

/** What the arrays behind the limits have room for. */
export const LIMIT_CEILINGS: Partial<Record<LimitName, number>> = {
  stack_size: 60000,
  max_in_open: 500,
  nest_size: 4000,
  save_size: MOST_SAVED,
  error_line: 255,
};
