// A checked kernel tells where it would go another way than the JavaScript that it was compiled from.

/** Takes the number of a message, and a value. */
const REPORT = { isHost: true, isReport: true, type: "i32", arity: 2, mentioned: new Set() };

export function reportFunctionText(messages) {
  const list = JSON.stringify(messages);
  const write = `require("node:fs").appendFileSync(path,message+" "+value+"\\n")`;
  return `((list,path)=>(index,value)=>{const message=list[index];list[index]="";if(message)${write};return 0})(${list},process.env.QUOIN_KERNEL_FAULTS??"kernel-faults.txt")`;
}

/** Replaces the `check.…` instructions. `messages` gains what each may report. */
export function expandChecks(code, messages) {
  const reportUnless = (test, message, value) => {
    const passed = {};
    const report = [["i32.const", messages.push(message) - 1], value, ["call", REPORT], ["drop"]];
    return [["block", passed, "void"], ...test, ["br_if", passed], ...report, ["end"]];
  };
  return code.flatMap((instruction) => {
    const [name, ...operands] = instruction;
    if (!name.startsWith("check.")) return [instruction];
    const place = `${operands.at(-1).file} ${operands.at(-1).name}`;
    const top = { type: name === "check.whole" ? "real" : "int" };
    const last = ["local.get", top];
    if (name === "check.index") {
      const [array, constant] = operands;
      const test = [last, ["i32.const", constant], ["i32.add"], ["i32.const", array.length], ["i32.le_u"]];
      return [["local.tee", top], ...reportUnless(test, `${place}: outside ${array.name}`, last)];
    }
    if (name === "check.whole") {
      const test = [last, ["i32.trunc_sat_f64_s"], ["f64.convert_i32_s"], last, ["f64.eq"]];
      return [["local.tee", top], ...reportUnless(test, `${place}: not an integer`, ["i32.const", 0])];
    }
    const below = { type: "int" };
    const [first, widen] = [["local.get", below], ["f64.convert_i32_s"]];
    const test = [
      first,
      last,
      [`i32.${operands[0]}`],
      widen,
      first,
      widen,
      last,
      widen,
      [`f64.${operands[0]}`],
      ["f64.eq"],
    ];
    return [["local.set", top], ["local.tee", below], last, ...reportUnless(test, `${place}: overflow`, first)];
  });
}
