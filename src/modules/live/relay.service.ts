import { Injectable } from '@nestjs/common';
import { hasPermission } from '#core/access/caller.js';
import { NotFound } from '#core/common/common.errors.js';
import { ProductUpdated, StockAdjusted, StockLow } from '#modules/catalog/catalog.events.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { OrderCancelled, OrderExpired, OrderPaid, OrderPlaced } from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ACCESS_EVENTS, mayChangeRights, ORDER_EVENTS } from './announcer.service.js';
import { type LiveServer, PRODUCT_ROOM, reloadCallers } from './connections.js';
import type { Notice } from './notice.js';

interface StockMessage {
  productId: string;
  variants: { id: string; stock: number | null }[];
}

/** Emits a notice to this instance's sockets. Before a private message, the receiver's rights are read again. */
@Injectable()
export class RelayService {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly productsService: ProductsService,
    private readonly variantsService: VariantsService,
  ) {}

  async relay(io: LiveServer, { type, id, value }: Notice): Promise<void> {
    if (ACCESS_EVENTS.some((kind) => kind.type === type)) {
      await reloadCallers(io, (caller) => mayChangeRights({ type, id }, caller));
    } else if (ORDER_EVENTS.some((kind) => kind.type === type)) {
      const { number, status, customerId, lines, history } = await this.ordersService.read(id);
      const receivers = await reloadCallers(
        io,
        (caller) => caller.id === customerId || hasPermission(caller, 'orders:read'),
      );
      for (const socket of receivers)
        socket.emit(type, { id, number, status: value ?? (type === OrderPlaced.type ? 'pending' : status) });
      const late = type === OrderPaid.type && history.some((step) => step.status === 'expired');
      if (late || [OrderPlaced, OrderCancelled, OrderExpired].some((kind) => kind.type === type))
        await this.emitStock(
          io,
          lines.map((line) => line.productId),
        );
    } else if (type === StockLow.type) {
      for (const socket of await reloadCallers(io, (caller) => hasPermission(caller, 'stock:read')))
        socket.emit(type, { id, stock: value });
    } else if (type === StockAdjusted.type) {
      await this.emitStock(
        io,
        (await this.variantsService.offers([id])).map((offer) => offer.productId),
      );
    } else {
      // An import or a bulk update may have changed any product.
      const watched = [...io.sockets.adapter.rooms.keys()].map((room) => room.replace(PRODUCT_ROOM, ''));
      await this.emitStock(io, type === ProductUpdated.type ? [id] : watched);
    }
  }

  /** A product's stock figures, or `undefined` if the product is not public. */
  async stockOf(productId: string): Promise<StockMessage | undefined> {
    try {
      const { variants } = await this.productsService.get({ id: productId }, 'public');
      return { productId, variants: variants.map(({ id, stock }) => ({ id, stock })) };
    } catch (error) {
      if (error instanceof NotFound) return undefined;
      throw error;
    }
  }

  private async emitStock(io: LiveServer, productIds: string[]): Promise<void> {
    for (const productId of new Set(productIds)) {
      const message = io.sockets.adapter.rooms.has(PRODUCT_ROOM + productId)
        ? await this.stockOf(productId)
        : undefined;
      if (message) io.to(PRODUCT_ROOM + productId).emit('stock.changed', message);
    }
  }
}
