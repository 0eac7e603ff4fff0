import { SetMetadata } from '@nestjs/common';
import { DiscoveryService, MetadataScanner, Reflector } from '@nestjs/core';
import {
  type AnyOperation,
  type EventName,
  type Input,
  type Output,
  type ReceivedEvent,
} from '@nross/contracts';
import type { Caller } from '../context/context';
import type { Transaction } from '../database/transaction';
import { type GaugeName, type Reading } from '../monitoring/gauges';

type Second<T extends AnyOperation> = {
  endpoint: Caller;
  change: Transaction;
  lookup: never;
  read: never;
}[T['kind']];

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a handler with nothing to say returns nothing
type Result<T extends AnyOperation> = keyof Output<T> extends never ? Output<T> | void : Output<T>;
type Handler<T extends AnyOperation> = (
  input: Input<T>,
  second: Second<T>,
) => string extends keyof Output<T> ? unknown : Promise<Result<T>> | Result<T>;

interface Marks {
  handles: AnyOperation;
  consumes: (event: ReceivedEvent) => boolean;
  reports: GaugeName;
  every: number;
}

/**
 * Makes a method the implementation of an operation. It receives the validated input, and then the caller
 * (for an endpoint) or the transaction (for an activity that changes something).
 */
export function Handles<T extends AnyOperation>(operation: T) {
  return SetMetadata('handles', operation) as <M extends Handler<T>>(
    target: object,
    key: string,
    descriptor: TypedPropertyDescriptor<M>,
  ) => void;
}

/**
 * Gives a method each event once: all of them, those of these names, or those that pass a test. It receives a batch in
 * order, and a transaction.
 */
export function Consumes(...wanted: EventName[] | [Marks['consumes']]): MethodDecorator {
  return SetMetadata(
    'consumes',
    (event: ReceivedEvent) =>
      wanted.length === 0 ||
      wanted.some((one) => (typeof one === 'string' ? one === event.name : one(event))),
  );
}

/** Makes a method the source of a gauge. */
export const Reports = (name: GaugeName) =>
  SetMetadata('reports', name) as <M extends () => Promise<Reading> | Reading>(
    target: object,
    key: string,
    descriptor: TypedPropertyDescriptor<M>,
  ) => void;

/** Runs a method at start, and again this long after each run ends. */
export const Every = (seconds: number): MethodDecorator => SetMetadata('every', seconds);

export interface Marked<K extends keyof Marks> {
  mark: Marks[K];
  name: string;
  run: (...values: unknown[]) => Promise<unknown>;
}

/** The methods of a service's providers that carry one of the decorators above. */
export function methodsMarked<K extends keyof Marks>(key: K, discovery: DiscoveryService): Marked<K>[] {
  return discovery.getProviders().flatMap(({ instance, isNotMetatype }) => {
    if (isNotMetatype) return [];
    const provider = instance as Record<string, Marked<K>['run']>;
    return new MetadataScanner()
      .getAllMethodNames(Object.getPrototypeOf(provider) as object)
      .flatMap((name) => {
        const method = provider[name];
        const mark = method && new Reflector().get<Marks[K] | undefined>(key, method);
        return method && mark ? [{ mark, name, run: method.bind(provider) }] : [];
      });
  });
}
