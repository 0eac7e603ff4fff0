import { useGroups } from './api/reads';

/** Events are recorded with the codes that programs use. This puts names in their place. */
export function usePlainWords(): (text: string) => string {
  const names = new Map(useGroups().data?.functions.map(({ code, name }) => [code, name]));
  return (text) =>
    text
      .replace('both-locked', 'both passwords locked')
      .replace(/[a-z][a-z\d-]*(\.[a-z][a-z\d-]*)+/g, (code) => names.get(code) ?? code);
}
