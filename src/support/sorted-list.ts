const NEARBY = 63;

/** Finds texts in a sorted list. For tens of thousands, mostly asked for in order, that beats making a `Map`. */
export class SortedList {
  private next = 0;

  constructor(readonly items: string[]) {}

  placeOf(item: string): number | undefined {
    const place = this.items[this.next] === item ? this.next : this.search(item);
    if (place !== undefined) this.next = (place + 1) % this.items.length;
    return place;
  }

  private search(item: string): number | undefined {
    const { items, next } = this;
    let low = 0;
    let high = items.length;
    // Most are a little further on.
    if ((items[next] as string) < item) low = next + 1;
    if (low > 0 && low + NEARBY < high && item <= (items[low + NEARBY] as string)) high = low + NEARBY;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((items[middle] as string) < item) low = middle + 1;
      else high = middle;
    }
    return items[low] === item ? low : undefined;
  }
}
