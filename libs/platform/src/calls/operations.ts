import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { activities, api, cause, lookups, parse, type AnyOperation } from '@nross/contracts';
import { found } from '@nross/policy';
import { Context, type Caller } from '../context/context';
import { Store } from '../database/store';
import { idempotencyKeysOf } from './idempotency-keys';
import { methodsMarked, type Marked } from '../handlers/decorators';

/** A service's operations, each bound to the method that handles it. */
@Injectable()
export class Operations {
  private readonly handlers = new Map<string, Marked<'handles'>>();

  constructor(
    private readonly context: Context,
    private readonly store: Store,
    private readonly discovery: DiscoveryService,
  ) {}

  onModuleInit(): void {
    for (const handler of methodsMarked('handles', this.discovery))
      this.handlers.set(handler.mark.name, handler);
    const owed = [api, lookups, activities].flatMap((table) => Object.values<AnyOperation>(table));
    const missing = owed.filter(
      ({ service, name }) => service === this.context.service && !this.handlers.has(name),
    );
    // The gateway answers its endpoints itself, and the compiler checks that it has them all.
    if (missing.length > 0 && this.context.service !== 'gateway') {
      throw new Error(`Nothing handles ${missing.map(({ name }) => name).join(', ')}`);
    }
  }

  get all(): AnyOperation[] {
    return [...this.handlers.values()].map(({ mark }) => mark);
  }

  named(name: string): AnyOperation {
    return found(this.handlers.get(name), 'operation').mark;
  }

  /** Validates the input, runs the handler, and lets out only what the output schema names. */
  async perform(operation: AnyOperation, raw: unknown, caller?: Caller): Promise<unknown> {
    const { run } = found(this.handlers.get(operation.name), 'operation');
    const input = parse(operation.input, raw);
    const answer = async (second: unknown) => {
      const result = await run(input, second);
      return operation.output.parse(result === undefined ? {} : result);
    };
    if (operation.kind !== 'change') return answer(caller);
    const keys = idempotencyKeysOf(operation.name, input);
    return this.store.once(keys, cause.parse((input as { cause: unknown }).cause), answer);
  }
}
