import type { Rule } from './situation';

export const nobodyCanTakeIt: Rule = ({ tasks }) => [
  ...new Set(tasks.flatMap(({ stranded, paused }) => (stranded && !paused ? stranded : []))),
];
