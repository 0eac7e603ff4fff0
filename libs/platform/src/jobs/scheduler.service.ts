import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { Context } from '../context/context';
import { methodsMarked } from '../handlers/decorators';
import { Repeating } from '../runtime/repeating';

/** Runs the methods that are marked `@Every`. */
@Injectable()
export class SchedulerService {
  private running: Repeating[] = [];

  constructor(
    private readonly context: Context,
    private readonly discovery: DiscoveryService,
  ) {}

  start(): void {
    this.running = methodsMarked('every', this.discovery).map(
      ({ name, mark: seconds, run }) => new Repeating(name, seconds, run, this.context.log),
    );
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.running.map((job) => job.stop()));
  }
}
