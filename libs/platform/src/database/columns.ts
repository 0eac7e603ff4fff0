import { Column, QueryFailedError } from 'typeorm';

/** The migrations define each column in full. An entity only needs to say how its values are read. */
export const Text = () => Column('text', { nullable: true });
export const TextArray = () => Column('text', { array: true });
export const Uuid = () => Column('uuid', { nullable: true });
export const Integer = () => Column('integer');
export const Flag = () => Column('boolean');
export const Moment = () => Column('timestamptz', { nullable: true });
export const Json = () => Column('jsonb', { nullable: true });

export function iso(moment: Date | null): string | null {
  return moment?.toISOString() ?? null;
}

/** The name of the constraint that a statement broke, if that is why it failed. */
export function brokenConstraint(error: unknown): string | undefined {
  return error instanceof QueryFailedError
    ? (error.driverError as { constraint?: string }).constraint
    : undefined;
}

/** The values themselves are at fault (SQLSTATE classes 22 and 23), so trying again cannot help. */
export function isBadData(error: unknown): boolean {
  return (
    error instanceof QueryFailedError && /^2[23]/.test((error.driverError as { code?: string }).code ?? '')
  );
}
