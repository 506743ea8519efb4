import { Injectable, Module } from '@nestjs/common';
import { Subscribe } from '../../src/index.js';

/** A module for a store's `modules`, and the events of these kinds that it has heard. */
export function listenTo(...kinds) {
  const heard = [];

  @Injectable()
  class Listener {
    @Subscribe('test.listen', ...kinds)
    async hear(event) {
      heard.push(event);
    }
  }

  @Module({ providers: [Listener] })
  class ListenerModule {}

  return { module: ListenerModule, heard };
}
