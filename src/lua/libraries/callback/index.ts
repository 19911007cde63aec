/** The `callback` library: it turns Lua functions into the engine's hooks. */
import { type HookSignatures, hooks } from "../../../core/hooks.js";
import { noteTypesettingChange } from "../../../core/revision.js";
import { type LuaResult, LuaTable, type LuaValue, registerLibrary } from "../../runtime/api.js";
import { OTHER_ADAPTERS } from "./adapters.js";
import { NODE_ADAPTERS } from "./node-adapters.js";

/** In LuaTeX's order, since `register` returns a callback's place. */
const LISTED_NAMES = `find_write_file find_output_file find_image_file find_format_file find_read_file open_read_file
  find_vf_file read_vf_file find_data_file read_data_file find_font_file read_font_file find_map_file read_map_file
  find_enc_file read_enc_file find_type1_file read_type1_file find_truetype_file read_truetype_file find_opentype_file
  read_opentype_file find_cidmap_file read_cidmap_file find_pk_file read_pk_file show_error_hook process_input_buffer
  process_output_buffer process_jobname start_page_number stop_page_number start_run stop_run define_font
  pre_output_filter buildpage_filter hpack_filter vpack_filter glyph_not_found glyph_info hyphenate ligaturing kerning
  pre_linebreak_filter linebreak_filter post_linebreak_filter append_to_vlist_filter mlist_to_hlist finish_pdffile
  finish_pdfpage pre_dump start_file stop_file show_error_message show_lua_error_hook show_warning_message
  hpack_quality vpack_quality process_rule insert_local_par contribute_filter call_edit build_page_insert
  glyph_stream_provider font_descriptor_objnum_provider finish_synctex wrapup_run new_graf page_order_index
  make_extensible process_pdf_image_content provide_charproc_data input_level_string`.split(/\s+/);

/** The manual still has the callbacks for subfont files, which no version of the engine reads any more. */
const NAMES = [...LISTED_NAMES, "find_sfd_file", "read_sfd_file"];

const UNKNOWN: LuaResult = [undefined, "No such callback exists."];

const registered = new Map<string, LuaValue>();

export const registeredCallback = (name: string): LuaValue => registered.get(name);

function installHook(name: string, handler: LuaValue): void {
  const key = name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()) as keyof HookSignatures;
  const adapter = NODE_ADAPTERS[key] ?? OTHER_ADAPTERS[key];
  if (adapter === undefined) return;
  const hook =
    typeof handler === "function" ? adapter(handler, name) : typeof handler === "boolean" ? false : undefined;
  // Paragraphs are set ahead only while no Lua would see them.
  const isWatching = key in NODE_ADAPTERS || key === "processInputBuffer";
  if (isWatching && typeof hook !== typeof hooks[key]) noteTypesettingChange();
  Object.assign(hooks, { [key]: hook });
}

function register(name: LuaValue, handler: LuaValue): LuaResult {
  if (typeof name !== "string")
    return [undefined, "Invalid arguments to callback.register, first argument must be string."];
  if (!NAMES.includes(name)) return UNKNOWN;
  registered.set(name, handler);
  installHook(name, handler);
  return NAMES.indexOf(name) + 1;
}

function find(name: LuaValue): LuaResult {
  if (typeof name !== "string") return [undefined, "Invalid arguments to callback.find."];
  return NAMES.includes(name) ? registered.get(name) : UNKNOWN;
}

function list(): LuaResult {
  const table = new LuaTable();
  for (const name of LISTED_NAMES) table.setString(name, ["function", "boolean"].includes(typeof registered.get(name)));
  return table;
}

export function openCallbackLibrary(): void {
  registerLibrary("callback", { register, find, list });
}
