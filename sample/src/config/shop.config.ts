import { Prop, Properties, Secret, t } from 'nestjs-props';

@Properties({ prefix: 'shop' })
export class ShopConfig {
  @Prop({ description: 'The name that customers see' })
  readonly name!: string;

  @Prop({ type: [t.oneOf(['EUR', 'USD', 'GBP'])] })
  readonly currencies!: readonly ('EUR' | 'USD' | 'GBP')[];

  @Prop({ default: false })
  readonly takesPayments!: boolean;

  @Prop({
    requiredIf: (shop: ShopConfig) => shop.takesPayments,
    description: "The payment provider's key",
  })
  readonly paymentKey?: Secret;
}
