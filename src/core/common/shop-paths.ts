const FOLDERS = { product: '/products/', category: '/categories/', post: '/blog/', page: '/pages/' };

/** Where the storefront shows a product, a category, a post or a page. */
export function pathOf(kind: keyof typeof FOLDERS, slug: string): string {
  return FOLDERS[kind] + encodeURIComponent(slug);
}
