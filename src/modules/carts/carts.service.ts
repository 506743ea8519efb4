import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { type Limit, RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import { NotForSale } from '#modules/orders/orders.errors.js';
import { sumOf } from '#modules/pricing/shares.js';
import { PersonalData } from '#modules/users/personal-data.js';
import { UserClosed } from '#modules/users/users.events.js';
import { CartAccess, type Shopper } from './cart-access.js';
import { overLimit, withItemsAdded } from './cart-items.js';
import { CartViewService } from './cart-view.service.js';
import { Cart, type StoredItem } from './cart.entity.js';
import { CartChangesDto, CartDto, CreatedCartDto, NewCartDto } from './carts.dto.js';
import { CartOrdered } from './carts.errors.js';
import { CartsRepository } from './carts.repository.js';

const NEW_CARTS: Limit = { name: 'new carts', tries: 120, seconds: 600 };
const IDLE_DAYS = { guests: 30, accounts: 90 };

/** Each change locks the cart's row, so that two tabs lose no click. */
@Injectable()
export class CartsService {
  constructor(
    private readonly cartsRepository: CartsRepository,
    private readonly cartAccess: CartAccess,
    private readonly cartViewService: CartViewService,
    private readonly variantsService: VariantsService,
    private readonly idempotencyService: IdempotencyService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async create(caller: Caller | undefined, { items = [] }: NewCartDto): Promise<CreatedCartDto> {
    await this.rateLimits.count(NEW_CARTS, caller?.id ?? this.requestContext.network);
    const values = { customerId: caller?.id ?? null, orderId: null, details: {} };
    const stored = withItemsAdded([], await this.describe(items, (index) => `items.${index}.variantId`));
    assertFits(stored);
    const cart = await this.unitOfWork.run(() => this.cartsRepository.save({ ...values, items: stored }));
    const view = await this.cartViewService.view(cart, caller);
    return caller ? view : { ...view, token: this.cartAccess.tokenOf(cart.id) };
  }

  async get(shopper: Shopper, id: string): Promise<CartDto> {
    return this.cartViewService.view(
      this.cartAccess.ownedBy(shopper, await this.cartsRepository.find(id)),
      shopper.caller,
    );
  }

  async getCurrent(caller: Caller): Promise<CartDto> {
    const [cart] = await this.cartsRepository.openOf(caller.id, 1);
    return this.cartViewService.view(found(cart, 'cart'), caller);
  }

  /** The cart that the shopper is filling, without pricing it: their account's, or else that of their token. */
  async findOpen({ caller, token }: Shopper): Promise<{ id: string; units: number } | undefined> {
    const id = this.cartAccess.idOf(token);
    const [cart] = caller
      ? await this.cartsRepository.openOf(caller.id, 1)
      : [id ? await this.cartsRepository.find(id) : null];
    if (!cart || cart.orderId || cart.customerId !== (caller?.id ?? null)) return undefined;
    return { id: cart.id, units: sumOf(cart.items.map(({ quantity }) => quantity)) };
  }

  async addItem(shopper: Shopper, id: string, item: CartItemDto, key?: string): Promise<CartDto> {
    await this.idempotencyService.run({ scope: `cart ${id}`, key, request: item }, () =>
      this.change(shopper, id, async ({ items }) => ({ items: withItemsAdded(items, await this.describe([item])) })),
    );
    return this.get(shopper, id);
  }

  async setQuantity(shopper: Shopper, id: string, { variantId, quantity }: CartItemDto): Promise<CartDto> {
    await this.change(shopper, id, async ({ items }) => {
      const isNew = quantity > 0 && !items.some((item) => item.variantId === variantId);
      const all = isNew ? [...items, ...(await this.describe([{ variantId, quantity }]))] : items;
      const changed = all.map((item) => (item.variantId === variantId ? { ...item, quantity } : item));
      return { items: changed.filter((item) => item.quantity > 0) };
    });
    return this.get(shopper, id);
  }

  async update(shopper: Shopper, id: string, changes: CartChangesDto): Promise<CartDto> {
    await this.change(shopper, id, ({ details }) => Promise.resolve({ details: { ...details, ...changes } }));
    return this.get(shopper, id);
  }

  @PersonalData('carts')
  async ofCustomer(userId: string): Promise<object[]> {
    return (await this.cartsRepository.openOf(userId)).map(({ items, details, updatedAt }) => ({
      items,
      ...details,
      updatedAt,
    }));
  }

  @Subscribe('carts.erase', UserClosed)
  onAccountClosed({ data }: DomainEvent): Promise<void> {
    return this.cartsRepository.delete({ customerId: data.id });
  }

  @Scheduled('clean-up.carts', HOURLY)
  cleanUp(): Promise<void> {
    return this.cartsRepository.purge(IDLE_DAYS);
  }

  private change(shopper: Shopper, id: string, edit: (cart: Cart) => Promise<Partial<Cart>>): Promise<{ id: string }> {
    return this.unitOfWork.run(async () => {
      const cart = this.cartAccess.ownedBy(shopper, await this.cartsRepository.findForEdit(id));
      if (cart.orderId) throw new CartOrdered();
      const values = await edit(cart);
      if (values.items) assertFits(values.items);
      await this.cartsRepository.save(values, cart);
      return { id };
    });
  }

  /** Only what is for sale can be added, or a cart would show the names of drafts. */
  private async describe(
    items: CartItemDto[],
    fieldOf: (index: number) => string = () => 'variantId',
  ): Promise<StoredItem[]> {
    const offers = await this.variantsService.offers(items.map(({ variantId }) => variantId));
    return items.map(({ variantId, quantity }, index) => {
      const offer = offers.find(({ id }) => id === variantId);
      if (!offer) throw invalid(fault(fieldOf(index), 'not_found', 'is not the id of a variant'));
      if (offer.price === null) throw NotForSale.at(fieldOf(index));
      const { productId, sku, name, options } = offer;
      return { variantId, quantity, productId, sku, name, options };
    });
  }
}

function assertFits(items: StoredItem[]): void {
  const reason = overLimit(items);
  if (reason) throw invalid(fault('items', 'out_of_range', reason));
}
