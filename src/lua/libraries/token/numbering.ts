/** LuaTeX's names for commands, and its numbers for the modifiers that are slots here. Packages calculate with both. */
import { Dim, GLUE_WORDS, Int, REGISTER_COUNT, Shape, Skip, Slot, Toks } from "../../../core/parameters.js";
import { Cmd, CodeTable } from "../../../tex/commands.js";

const NAMES = `relax left_brace right_brace math_shift tab_mark car_ret mac_param sup_mark sub_mark endv spacer letter
other_char par_end stop delim_num char_num math_char_num mark node xray make_box hmove vmove un_hbox un_vbox remove_item
hskip vskip mskip kern mkern leader_ship halign valign no_align vrule hrule novrule nohrule insert vadjust ignore_spaces
after_assignment after_group partoken_name break_penalty start_par ital_corr accent math_accent discretionary eq_no
left_right math_comp limit_switch above math_style math_choice non_script vcenter case_shift message normal extension
option lua_function_call lua_bytecode_call lua_call in_stream begin_group end_group omit ex_space boundary radical
super_sub_script no_super_sub_script math_shift_cs end_cs_name char_ghost assign_local_box char_given math_given
xmath_given last_item toks_register assign_toks assign_int assign_attr assign_dimen assign_glue assign_mu_glue
assign_font_dimen assign_font_int assign_hang_indent set_aux set_prev_graf set_page_dimen set_page_int set_box_dimen
set_tex_shape set_etex_shape def_char_code def_del_code extdef_math_code extdef_del_code def_family set_math_param
set_font def_font register assign_box_direction assign_box_dir assign_direction assign_dir combinetoks advance multiply
divide prefix let shorthand_def def_lua_call read_to_cs def set_box hyph_data set_interaction letterspace_font
expand_font copy_font set_font_id undefined_cs expand_after no_expand input lua_expandable_call lua_local_call if_test
fi_or_else cs_name convert variable feedback the top_bot_mark call long_call outer_call long_outer_call end_template
dont_expand glue_ref shape_ref box_ref data`;

/** By `Cmd`. */
export const COMMAND_NAMES: readonly string[] = NAMES.split(/\s/);

/** Consecutive modifiers, `step` apart, that have consecutive modes. */
type Run = readonly [firstModifier: number, firstMode: number, step?: number];

const DIRECTION_RUNS: Run[] = [[Int.PageDirection, 333452]];
const CODE_RUNS: Run[] = [[CodeTable.Cat, 333280]];

/** By command, highest first. Where a command has registers, they are the first run. */
const RUNS: Readonly<Partial<Record<Cmd, readonly Run[]>>> = {
  [Cmd.AssignInt]: [
    [Slot.Counts, 333457],
    [Int.Backend, 333420],
    [Int.AdjustSpacing, 333353],
    [Int.NoLigs, 333345],
    [Int.Pretolerance, 333285],
  ],
  [Cmd.AssignAttr]: [[Slot.Attributes, 398993]],
  [Cmd.AssignDimen]: [
    [Slot.Dimens, 464568],
    [Dim.Backend, 464558],
    [Dim.ParIndent, 464530],
  ],
  [Cmd.AssignGlue]: [
    [Slot.Skips, 71107, GLUE_WORDS],
    [Skip.LineSkip, 71088, GLUE_WORDS],
  ],
  [Cmd.AssignMuGlue]: [
    [Slot.MuSkips, 136643, GLUE_WORDS],
    [Skip.ThinMuSkip, 71104, GLUE_WORDS],
  ],
  [Cmd.AssignToks]: [
    [Slot.TokenRegisters, 202200],
    [Toks.Output, 202180],
  ],
  [Cmd.SetTexShape]: [[Shape.ParShape, 202179]],
  [Cmd.SetEtexShape]: [[Shape.InterLinePenalties, 267736]],
  [Cmd.AssignDir]: DIRECTION_RUNS,
  [Cmd.AssignDirection]: DIRECTION_RUNS,
  [Cmd.CaseShift]: CODE_RUNS,
  [Cmd.DefCharCode]: CODE_RUNS,
};

export function modeOfModifier(cmd: Cmd, modifier: number): number {
  const run = RUNS[cmd]?.find(([firstModifier]) => modifier >= firstModifier);
  return run === undefined ? modifier : run[1] + (modifier - run[0]) / (run[2] ?? 1);
}

export function modifierOfMode(cmd: Cmd, mode: number): number {
  const run = RUNS[cmd]?.find(([, firstMode]) => mode >= firstMode);
  return run === undefined ? mode : run[0] + (mode - run[1]) * (run[2] ?? 1);
}

/** A register's number, or else a mode that is small enough to be one. */
export function indexOfModifier(cmd: Cmd, modifier: number): number | undefined {
  const hasRegisters = cmd >= Cmd.AssignToks && cmd <= Cmd.AssignMuGlue;
  const index = modeOfModifier(cmd, modifier) - (hasRegisters ? (RUNS[cmd] as Run[])[0][1] : 0);
  return index >= 0 && index < REGISTER_COUNT ? index : undefined;
}
