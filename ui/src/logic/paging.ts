/** Arithmetic for long lists that are shown a page at a time. */

export const pageCount = (total: number, pageSize: number): number => Math.max(1, Math.ceil(total / pageSize));

/** The nearest page that exists, since a list can shrink while its last page is open. */
export const clampPage = (page: number, total: number, pageSize: number): number =>
  Math.max(0, Math.min(page, pageCount(total, pageSize) - 1));

/** The positions, counted from one, of a page's first and last item. */
export const pageRange = (page: number, total: number, pageSize: number): [number, number] => [
  Math.min(total, page * pageSize + 1),
  Math.min(total, (page + 1) * pageSize),
];
