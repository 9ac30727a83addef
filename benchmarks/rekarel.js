// Judges with @rekarel/core. Arguments: a program, then its worlds. Prints a JSON list of results.
// With no arguments, it reads a JSON list of [program, world] texts from standard input.
const fs = require("fs");
const { compile, World } = require("@rekarel/core");
const { DOMParser } = require("@xmldom/xmldom");

function judge(opcodes, text) {
  const world = new World(100, 100);
  world.load(new DOMParser().parseFromString(text, "text/xml"));
  world.runtime.load(opcodes);
  world.runtime.disableStackEvents = true;
  while (world.runtime.step());
  return [world.output(), world.runtime.state.ic];
}

const read = (path) => fs.readFileSync(path, "utf8");
const [program, ...worlds] = process.argv.slice(2);
let results;
if (program) {
  const [opcodes] = compile(read(program));
  results = worlds.map((path) => judge(opcodes, read(path)));
} else {
  results = JSON.parse(read(0)).map(([source, text]) => judge(compile(source)[0], text));
}
console.log(JSON.stringify(results));
