import { isDeepStrictEqual } from 'node:util';

const floors = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const ceilings = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];
const valuesOf = (schema) => ('const' in schema ? [schema.const] : schema.enum);

/** The alternatives of a schema, none of them a union or a reference. */
function variantsOf(schema, surface) {
  const { $ref, anyOf, oneOf, ...own } = schema;
  const inner = $ref ? [surface[$ref]] : (anyOf ?? oneOf);
  if (!inner) return [own.type].flat().map((type) => ({ ...own, type }));
  return inner.flatMap((one) => variantsOf(one, surface)).map((one) => ({ ...one, ...own }));
}

/** Several variants of one type, as a reader who does not tell them apart meets them. */
function merged(variants) {
  const [first] = variants;
  if (variants.length === 1) return first;
  const all = (valueOf) => variants.flatMap((one) => valueOf(one) ?? []);
  const fields = all(({ properties = {} }) => Object.keys(properties));
  return {
    type: first.type,
    format: variants.every(({ format }) => format === first.format) ? first.format : undefined,
    enum: variants.every(valuesOf) ? all(valuesOf) : undefined,
    items: first.items && { anyOf: all(({ items }) => items) },
    properties: Object.fromEntries(
      fields.map((name) => [name, { anyOf: all((one) => one.properties?.[name]) }]),
    ),
    required: fields.filter((name) => variants.every(({ required }) => required?.includes(name))),
  };
}

/**
 * How a JSON Schema breaks what a released one promised. An `input` must take all that it took. An `output` must
 * give all that it gave, in the same types. Both may gain fields, values and variants.
 */
export function schemaBreaks(io, released, today) {
  const isInput = io === 'input';
  const widens = (from, to) => from === to || to === undefined || (from === 'integer' && to === 'number');
  const sameType = (was, now) => (isInput ? widens(was.type, now.type) : widens(now.type, was.type));

  function compare(wasSchema, nowSchema, path) {
    const [were, are] = [variantsOf(wasSchema, released), variantsOf(nowSchema, today)];
    const strangers = isInput ? [] : are.filter((now) => !were.some((was) => sameType(was, now)));
    if (strangers.length > 0) return [`${path} may now be ${strangers[0].type ?? 'anything'}`];

    return were.flatMap((was) => {
      const alike = are.filter((now) => sameType(was, now));
      if (alike.length === 0)
        return !isInput && was.type === 'null' ? [] : [`${path} is no longer ${was.type ?? 'anything'}`];
      const wasOne = were.filter(({ type }) => type === was.type).length === 1;
      const candidates = !isInput && wasOne ? [merged(alike)] : alike;
      const verdicts = candidates.map((now) => compareVariants(was, now, path));
      return verdicts.reduce((best, next) => (distanceOf(next) < distanceOf(best) ? next : best));
    });
  }

  /** A variant that has another `kind` is not the one to report on, however alike it is. */
  const distanceOf = (breaks) =>
    breaks.length + 100 * breaks.filter((one) => / lost the value /.test(one)).length;

  function compareVariants(was, now, path) {
    const [wereListed, areListed] = [valuesOf(was), valuesOf(now)];
    const [loose, exact] = isInput ? [was, now] : [now, was];
    const lost = areListed ? (wereListed ?? []).filter((value) => !areListed.includes(value)) : [];
    const faults = [
      ...lost.map((value) => `lost the value ${value}`),
      valuesOf(exact) &&
        !valuesOf(loose) &&
        (isInput ? 'now takes only listed values' : 'is no longer one of a list'),
      exact.format && exact.format !== loose.format && 'has another format',
      ...(isInput ? narrowings(was, now) : []),
    ];
    const nested = ['items', 'propertyNames', 'additionalProperties']
      .filter((key) => typeof exact[key] === 'object' && loose[key] !== false)
      .flatMap((key) => compare(was[key] || {}, now[key] || {}, `${path}[]`));
    return [
      ...faults.filter(Boolean).map((fault) => `${path} ${fault}`),
      ...nested,
      ...compareFields(was, now, path),
    ];
  }

  function compareFields(was, now, path) {
    const [loose, exact] = isInput ? [was, now] : [now, was];
    const gone = Object.keys(was.properties ?? {}).filter((name) => !now.properties?.[name]);
    return [
      ...Object.entries(was.properties ?? {}).flatMap(([name, field]) =>
        gone.includes(name)
          ? `${path}.${name} is gone`
          : compare(field, now.properties[name], `${path}.${name}`),
      ),
      ...(exact.required ?? [])
        .filter((name) => !loose.required?.includes(name) && !gone.includes(name))
        .map((name) => `${path}.${name} is now ${isInput ? 'required' : 'optional'}`),
    ];
  }

  return compare;
}

function narrowings(was, now) {
  return [
    ...floors.map((key) => now[key] > (was[key] ?? -Infinity) && `has a higher ${key}`),
    ...ceilings.map((key) => now[key] < (was[key] ?? Infinity) && `has a lower ${key}`),
    // Whether one pattern takes all that another does cannot be told, so these may only be dropped.
    ...['pattern', 'allOf', 'multipleOf'].map(
      (key) => key in now && !isDeepStrictEqual(was[key], now[key]) && `has another ${key}`,
    ),
    'default' in was && !keeps(was.default, now.default) && 'has another default',
    now.additionalProperties === false && was.additionalProperties !== false && 'now refuses unknown fields',
  ];
}

/** Whether a value is as it was, but for fields that it has gained. */
export function keeps(was, now) {
  if (was?.constructor !== Object || now?.constructor !== Object) return isDeepStrictEqual(was, now);
  return Object.entries(was).every(([key, value]) => keeps(value, now[key]));
}
