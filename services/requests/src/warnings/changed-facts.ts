import type { Rule } from './situation';

export const cannotBeEndorsed: Rule = ({ outlook: { obstacle } }) =>
  obstacle ? [`It cannot be endorsed as it stands. ${obstacle.message}`] : [];

export const functionsWithheld: Rule = ({ outlook: { withheld } }) =>
  withheld.length > 0
    ? [`The group profile no longer includes ${withheld.join(', ')}, which will not be granted.`]
    : [];
