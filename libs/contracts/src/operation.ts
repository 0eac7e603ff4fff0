import { Refusal, type FieldError, type Role } from '@nross/policy';
import type { z } from 'zod';

export const serviceNames = [
  'gateway',
  'identity',
  'certificate-authority',
  'profiles',
  'requests',
  'audit',
  'notifications',
] as const;
export type ServiceName = (typeof serviceNames)[number];

/** Something one service does for others. Its schemas give the types, the validation and the documentation. */
export interface Operation<I extends z.ZodType = z.ZodType, O extends z.ZodType = z.ZodType> {
  name: string;
  service: ServiceName;
  input: I;
  output: O;
}

/**
 * Who may call an endpoint: `anyone`; any `session`, even one whose password must be replaced; any `user` whose
 * password is current; or the holders of some roles.
 */
export type Permission = 'anyone' | 'session' | 'user' | readonly Role[];

/** A route of the public API. Its input is the path's parameters together with the query or the body. */
export interface Endpoint<
  I extends z.ZodObject = z.ZodObject,
  O extends z.ZodType = z.ZodType,
> extends Operation<I, O> {
  kind: 'endpoint';
  route: `${'GET' | 'POST' | 'PUT' | 'DELETE'} /${string}`;
  summary: string;
  permission: Permission;
  /** It takes an `Idempotency-Key` header. */
  idempotent?: boolean;
  /** It answers 201. */
  creates?: boolean;
  bodyLimit?: number;
}

/** A direct call from one service to another, for what cannot wait for a workflow or may not enter one. */
export interface Lookup<I extends z.ZodType = z.ZodType, O extends z.ZodType = z.ZodType> extends Operation<
  I,
  O
> {
  kind: 'lookup';
  callers: readonly ServiceName[];
}

/** A workflow's call. A `change` happens once for each identity; a `read` is made afresh every time. */
export interface Activity<I extends z.ZodType = z.ZodType, O extends z.ZodType = z.ZodType> extends Operation<
  I,
  O
> {
  kind: 'change' | 'read';
}

export type AnyOperation = Endpoint | Lookup | Activity;

/** What a caller sends, what the handler receives once it is validated, and what comes back. */
export type Arguments<T extends Operation> = z.input<T['input']>;
export type Input<T extends Operation> = z.output<T['input']>;
export type Output<T extends Operation> = z.output<T['output']>;

/** Names a table of operations after its keys, and gives them their kind and owner. */
export function operations<
  K extends AnyOperation['kind'],
  S extends ServiceName,
  T extends Record<string, object>,
>(kind: K, service: S, table: T) {
  const entries = Object.entries(table).map(([name, spec]) => [name, { ...spec, name, kind, service }]);
  return Object.fromEntries(entries) as { [N in keyof T]: T[N] & { name: N; kind: K; service: S } };
}

export function endpointsOf<
  S extends ServiceName,
  T extends Record<string, Omit<Endpoint, 'name' | 'kind' | 'service'>>,
>(service: S, table: T) {
  return operations('endpoint', service, table);
}

const mostErrorsListed = 100;

/** Validates a value, or refuses it, naming the fields at fault. */
export function parse<S extends z.ZodType>(schema: S, value: unknown): z.output<S> {
  const result = schema.safeParse(value, {
    error: ({ input }) => (input === undefined ? 'This is required.' : undefined),
  });
  if (result.success) return result.data;
  const errors = result.error.issues.flatMap((issue): FieldError[] => {
    const field = (...more: string[]) =>
      [...issue.path, ...more].map((key) => String(key).slice(0, 60)).join('.');
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => ({ field: field(key), message: 'There is no such field.' }));
    }
    const clause: unknown = issue.code === 'custom' ? issue.params?.clause : undefined;
    return [
      { field: field() || 'body', message: issue.message, ...(typeof clause === 'string' && { clause }) },
    ];
  });
  const fields = [...new Set(errors.map(({ field }) => field))];
  const detail = `Not valid: ${fields.slice(0, 5).join(', ')}${fields.length > 5 ? ' and more' : ''}.`;
  throw new Refusal('invalid-input', detail, { errors: errors.slice(0, mostErrorsListed) });
}

/** Every limited root permits this domain. It is in no DNS: its names say who, and not where. */
export const ownDomain = 'nross.internal';
