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

  startingWith(prefix: string): string[] {
    const start = this.firstFrom(prefix);
    let end = start;
    while (this.items[end]?.startsWith(prefix)) end++;
    return this.items.slice(start, end);
  }

  private search(item: string): number | undefined {
    const place = this.firstFrom(item);
    return this.items[place] === item ? place : undefined;
  }

  /** The place of the first that does not sort before `item`. */
  private firstFrom(item: string): number {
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
    return low;
  }
}
