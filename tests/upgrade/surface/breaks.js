import { keeps, schemaBreaks } from './schema-breaks.js';

const includesAll = (was, now) => Array.isArray(now) && was.every((one) => now.includes(one));

/** From the widest to the narrowest. Any list of roles is narrower still. */
const audiences = ['anyone', 'session', 'user'];

/** The facts that may grow. Every other must stay as it is. */
const mayGrow = {
  permission: (was, now) =>
    Array.isArray(was)
      ? audiences.includes(now) || includesAll(was, now)
      : audiences.slice(0, audiences.indexOf(was) + 1).includes(now),
  bodyLimit: (was, now) => now >= was,
  labels: includesAll,
  buckets: includesAll,
};

/** Each way in which today's surface is not the released one with additions. */
export function breaksOf(released, today) {
  // A named schema is compared where it is used, so it may change its name.
  const promises = Object.entries(released).filter(([name]) => !name.startsWith('schema '));
  return promises.flatMap(([name, facts]) => {
    if (!today[name]) return `${name} is gone`;
    return Object.entries(facts).flatMap(([fact, was]) => {
      const now = today[name][fact];
      if (now && (fact === 'input' || fact === 'output'))
        return schemaBreaks(fact, released, today)(was, now, `${name}: ${fact}`);
      return (mayGrow[fact] ?? keeps)(was, now)
        ? []
        : `${name}: ${fact} was ${JSON.stringify(was)}, and is ${JSON.stringify(now)}`;
    });
  });
}
