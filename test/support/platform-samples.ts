import { table } from './reading.js';

/** A small export of each platform, written for these tests. */
export const SAMPLES = {
  wix: table(`
    handleId | fieldType | name | productImageUrl | collection | sku | price | surcharge | visible | discountMode | discountValue | inventory | weight | productOptionName1 | productOptionDescription1
    p1 | Product | Linen apron | a1~mv2.jpg;a2~mv2.jpg | Kitchen;Gifts | | 20.05 | | true | PERCENT | 10 | InStock | 0.25 | Colour | #000000:Black;#ffffff:White
    p1 | Variant | | | | AP-B | | 5.00 | true | | | 4 | | | #000000:Black
    p1 | Variant | | | | AP-W | | -2.00 | false | | | OutOfStock | | | #ffffff:White
    p2 | Product | Oak board | | | OB | 30.00 | | false | AMOUNT | 4.50 | InStock | | |`),
  wixNewer: table(`
    handle | fieldType | name | visible | plainDescription | media | price | strikethroughPrice | cost | inventory | sku | productOptionName1 | productOptionChoices1
    p1 | PRODUCT | Linen apron | TRUE | Washed linen. | | | | | | | Size | S;M
    p1 | VARIANT | | TRUE | | | 18.50 | 22.00 | 7.00 | 4 | AP-S | | S
    p1 | VARIANT | | TRUE | | | 19.50 | | 7.00 | IN_STOCK | AP-M | | M
    p1 | MEDIA | | | | a1~mv2.jpg | | | | | | |`),
  squarespace: table(`
    Product ID [Non Editable] | Product Page | Product URL | Title | SKU | Option Name 1 | Option Value 1 | Price | Sale Price | On Sale | Stock | Categories | Visible | Hosted Image URLs
    a1 | shop | apron | Linen apron | AP-S | Size | S | 20.00 | 15.50 | Yes | 4 | /kitchen/table-linen, /gifts | Yes | https://example.com/1.jpg https://example.com/2.jpg
     | | | | AP-M | Size | M | 22.00 | 1.00 | No | Unlimited | | |
    b2 | shop | board | Oak board | OB | | | 30.00 | 0.00 | No | 0 | | No |`),
  square: table(`
    Token | Item Name | Variation Name | SKU | Categories | Square Online Item Visibility | Weight (lb) | Price | Online Sale Price | Archived | Enabled Shop | Current Quantity Shop | New Quantity Shop | Stock Alert Count Shop | Enabled Van | Current Quantity Van
    T1 | Linen apron | Small | AP-S | Kitchen (ABCDEFGHIJKLMNOPQRSTUVWX) | visible | 0.5 | 20.00 | 15.50 | N | Y | 4 | | 9 | Y | 2
    T2 | Linen apron | Large | AP-L | | visible | | variable | | N | Y | 1 | 7 | 9 | N | 50
    T3 | Oak board | Regular | OB | | hidden | | 30.00 | | N | Y | | | | Y |
    T4 | Oak board | Regular | OB2 | | visible | | 31.00 | | Y | Y | | | | Y |`),
  etsy: table(`
    TITLE | DESCRIPTION | PRICE | CURRENCY_CODE | QUANTITY | TAGS | MATERIALS | IMAGE1 | VARIATION 1 TYPE | VARIATION 1 NAME | VARIATION 1 VALUES | VARIATION 2 TYPE | VARIATION 2 NAME | VARIATION 2 VALUES | SKU
    Baker&#39;s apron | Washed linen. | 20.50 | USD | 12 | home_gift,linen | Linen | https://example.com/1.jpg | Colour | Shade | Black,White | Size | | S,M | A,B,C,D
    Oak board | Oiled. | 30.00 | USD | 3 | | | | | | | | | | OB`),
  magento: table(`
    sku | store_view_code | attribute_set_code | product_type | categories | name | product_online | tax_class_name | visibility | price | special_price | special_price_to_date | url_key | base_image | qty | out_of_stock_qty | manage_stock | use_config_manage_stock | configurable_variations | configurable_variation_labels
    AP-S | | Default | simple | | Apron S | 1 | Taxable Goods | Not Visible Individually | 20.00 | 15.50 | 2026-12-31 | apron-s | | 4 | 0 | 1 | 1 | |
    AP-M | | Default | simple | | Apron M | 2 | Taxable Goods | Not Visible Individually | 22.00 | 1.00 | 2020-12-31 | apron-m | | | 0 | 1 | 1 | |
    AP | | Default | configurable | Default Category/Kitchen,Default Category/Kitchen/Pots, pans | Linen apron | 1 | Taxable Goods | Catalog, Search | | | | linen-apron | /a/p/apron.jpg | 0 | 0 | 1 | 1 | sku=AP-S,size=S|sku=AP-M,size=M | size=Size
    AP | de | Default | configurable | | Leinenschürze | | | | | | | | | | | | | |
    OB | | Default | simple | | Oak board | 2 | None | Catalog, Search | 30.00 | | | oak-board | | 0 | 0 | 0 | 0 | |
    SET | | Default | bundle | | Gift set | 1 | Taxable Goods | Catalog, Search | 45.00 | | | gift-set | | 0 | 0 | 1 | 1 | |`),
  bigcommerce: table(`
    Item | ID | Name | SKU | Options | Inventory Tracking | Current Stock | Low Stock | Price | Cost Price | Retail Price | Sale Price | Categories | Product URL | Is Visible | Internal Image URL (Export)
    Product | 11 | Linen apron | AP | | variant | 0 | 0 | 20.00 | 7.00 | 0.00 | 15.50 | 4;5 | /linen-apron/ | TRUE |
    Variant | 12 | | AP-S | Type=Radio|Name=Size|Value=S | | 4 | 9 | | | | | | | |
    Variant | 13 | | AP-M | Type=Radio|Name=Size|Value=M | | 2 | 9 | 22.00 | | | | | | |
    Image | 14 | | | | | | | | | | | | | | https://example.com/1.jpg
    Product | 15 | Oak board | OB | | none | 0 | 0 | 30.00 | 0.00 | 35.00 | 0.00 | | /oak-board/ | FALSE |`),
  bigcommerceOlder: table(`
    Item Type | Product ID | Product Name | Product Code/SKU | Price | Sale Price | Product Visible? | Track Inventory | Current Stock Level | Category
    Product | 11 | Linen apron | AP | 20.00 | 0.00 | Y | by product | 9 | Kitchen/Linen;Gifts
    SKU | 1 | [RB]Size=S,[CS]Colour=Black:#000000 | AP-S | | | | | 0 |
    SKU | 2 | [RB]Size=M,[CS]Colour=Black:#000000 | AP-M | | | | | 0 |
    SKU | 3 | [RB]Size=L,[CS]Colour=Black:#000000 | AP-L | | | | | 0 |
    Rule | 4 | | AP-M | [FIXED]22.50 | | Y | | |
    Rule | 5 | [RB]Size=L | | [ADD]4.00 | | Y | | |`),
  prestashop: table(`
    Product ID | Active (0/1) | Name * | Categories (x,y,z...) | Price tax excluded | Wholesale price | Discount amount | Discount percent | Discount from (yyyy-mm-dd) | Discount to (yyyy-mm-dd) | Reference # | Quantity | Minimal quantity | URL rewritten | Feature(Name:Value:Position) | Out of stock action
    11 | 1 | Linen apron | Kitchen,Gifts | 20.00 | 7.00 | | 10 | 2026-01-01 | | AP | 4 | 1 | linen-apron | Material:Linen:1 | 1
    12 | 0 | Oak board | 7 | 30.00 | 9.00 | 5.00 | | 2019-01-01 | 2019-12-31 | OB | 0 | 1 | oak-board | | 2`),
  vendure: table(`
    name | slug | description | assets | facets | optionGroups | optionValues | sku | price | taxCategory | stockOnHand | trackInventory
    Linen apron | linen-apron | Washed linen. | apron.jpg | category:Kitchen|brand:Flax | size|colour | S|Black | AP-S | 20.50 | reduced | 4 |
     | | | | | | M|Black | AP-M | 22.00 | reduced | 0 | false`),
  shopifyInventory: table(`
    Handle | Title | Option1 Name | Option1 Value | SKU | HS Code | COO | Location | Incoming | Committed | Available | On hand
    apron | Linen apron | Size | S | AP-S | | | Shop | 9 | 1 | 3 | 4
    board | Oak board | Title | Default Title | | | | Shop | 0 | 0 | 6 | 6
    apron | Linen apron | Size | S | AP-S | | | Van | 0 | 0 | 2 | 2
    apron | Linen apron | Size | M | AP-M | | | Van | not stocked | not stocked | not stocked | not stocked`),
};
