import { z } from 'zod';

/**
 * The shape of an input that has been accepted: its fields and their types, without its limits, transforms and
 * defaults. An event records what happened, and must not judge it a second time.
 */
export function recorded<S extends z.ZodType>(input: S): z.ZodType<z.output<S>> {
  return shapeOf(input) as z.ZodType<z.output<S>>;
}

function shapeOf(schema: z.core.$ZodType): z.ZodType {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'string':
      return z.string();
    case 'number':
      return z.number();
    case 'boolean':
      return z.boolean();
    case 'enum':
      return z.enum(def.entries);
    case 'literal':
      return z.literal(def.values);
    case 'array':
      return z.array(shapeOf(def.element));
    case 'object':
      return z.strictObject(
        Object.fromEntries(Object.entries(def.shape).map(([name, field]) => [name, shapeOf(field)])),
      );
    case 'union':
      return z.union(def.options.map(shapeOf));
    case 'pipe':
      return shapeOf(def.out);
    case 'nullable':
      return shapeOf(def.innerType).nullable();
    // A running workflow may carry an input from before the field had a default.
    case 'default':
    case 'optional':
      return shapeOf(def.innerType).optional();
    default:
      throw new Error(`An event cannot record a ${def.type}.`);
  }
}
