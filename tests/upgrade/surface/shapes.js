import { z } from 'zod';

/** The schemas that have a name, which others refer to as `schema NAME input` or `schema NAME output`. */
export const namedSchemas = {};

/** Wording may change, and so may the pattern by which Zod spells out a standard format. */
function override({ jsonSchema }) {
  delete jsonSchema.description;
  if (!jsonSchema.format || jsonSchema.format === 'regex' || !jsonSchema.pattern) return;
  if (jsonSchema.format === 'date-time' && !new RegExp(jsonSchema.pattern).test('2027-01-31T08:00:00+08:00'))
    jsonSchema.format = 'utc-date-time';
  delete jsonSchema.pattern;
}

function shapeOf(schema, io) {
  const text = JSON.stringify(z.toJSONSchema(z.object({ root: schema }), { io, override }));
  const { $defs = {}, properties } = JSON.parse(text.replace(/#\/\$defs\/(\w+)/g, `schema $1 ${io}`));
  for (const [name, definition] of Object.entries($defs)) namedSchemas[`schema ${name} ${io}`] = definition;
  return properties.root;
}

/** What a Zod schema takes, and what it gives, as JSON Schema. A refinement does not show in it. */
export const takes = (schema) => ({ input: shapeOf(schema, 'input') });
export const gives = (schema) => ({ output: shapeOf(schema, 'output') });
