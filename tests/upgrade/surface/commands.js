import { Command } from 'commander';
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The built command's own description of itself. Its `--help` would not say which flags are required. */
async function program() {
  // The default data folder depends on who asks.
  process.getuid = () => 1000;
  process.env.XDG_DATA_HOME = '/XDG_DATA_HOME';
  let built;
  Command.prototype.parseAsync = async function () {
    built = Object.create(this);
  };
  await import(pathToFileURL(resolve('dist/nross.js')).href);
  return built;
}

const valueOf = ({ variadic, argChoices, defaultValue, description }) => ({
  type: variadic ? 'array' : 'string',
  enum: argChoices,
  default: defaultValue ?? /\(default: ([^)]+)\)/.exec(description)?.[1].match(/\d+$/)?.[0],
});

/** A command's arguments and flags are described as the fields of an input. */
function describe(command, parent) {
  const name = `${parent} ${command.name()}`;
  const fields = [
    ...command.registeredArguments.map((one, index) => [`argument ${index + 1}`, valueOf(one), one.required]),
    ...command.options.map((one) => [
      one.long,
      one.isBoolean() ? { type: 'boolean' } : valueOf(one),
      one.mandatory && one.defaultValue === undefined,
    ]),
  ];
  const required = fields.filter(([, , needed]) => needed).map(([field]) => field);
  return [
    [name, { input: { type: 'object', properties: Object.fromEntries(fields), required } }],
    ...command.options.flatMap(({ long, envVar }) =>
      envVar ? [[`${name} ${long} from ${envVar}`, {}]] : [],
    ),
    ...command.commands.flatMap((child) => describe(child, name)),
  ];
}

export const commands = async () => describe(await program(), 'command');

/** Those that the built code reads. A message that only mentions one does not count. */
export function variables() {
  const code = ['nross.js', ...readdirSync('dist/chunks').map((name) => `chunks/${name}`)]
    .map((file) => readFileSync(`dist/${file}`, 'utf8'))
    .join('\n');
  const names = code.matchAll(/(?:process\.env\.|")((?:NROSS|XDG)_\w+)|process\.env\[`\$\{\w+\}(_\w+)`/g);
  return [...names].map(([, name, suffix]) => [`variable ${name ?? `*${suffix}`}`, {}]);
}

export function scripts() {
  const { bin, scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  return [
    ...Object.entries(bin).map(([name, file]) => [`program ${name}`, { file }]),
    // npm runs the `pre…` scripts by itself.
    ...Object.keys(scripts).flatMap((name) => (name.startsWith('pre') ? [] : [[`script ${name}`, {}]])),
  ];
}
